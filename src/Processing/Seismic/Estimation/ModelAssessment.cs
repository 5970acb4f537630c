using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>Fits a model to an event. A fit that fails says why in its report; it raises no alert either way, since shaking softens a sound bridge too.</summary>
/// <param name="Motions">Each support's acceleration on the record's grid, in the model's order; null where there is no estimate.</param>
/// <param name="Predicted">The fitted model's response at the sensors, on the same grid.</param>
internal sealed record ModelAssessment(ModelReport Report, SampleBlock? Motions = null, SampleBlock? Predicted = null)
{
    private const int FewestSamples = 100;
    private const double LeastExplained = 0.6;

    /// <summary>True where the record or the model ruled out an estimate before any was tried.</summary>
    public bool Refused { get; init; }

    /// <summary>Throws <see cref="InputException"/> only for settings that do not suit the model.</summary>
    public static ModelAssessment Run(SampleBlock record, StructuralModel model, EstimationSettings settings, ParallelOptions? threads = null)
    {
        var problem = EventProblem.From(record, model, settings) with { Threads = threads ?? new() };
        var method = settings.Method != EstimationMethod.Auto ? settings.Method : (problem.IsNonlinear ? EstimationMethod.Unscented : EstimationMethod.Likelihood);
        if (problem.IsNonlinear && method != EstimationMethod.Unscented)
        {
            throw new InputException($"the {Json.Word(method)} estimator is linear, but the model has springs that yield or have gaps. Use the method unscented.");
        }
        var report = new ModelReport { Method = method, Parameters = new Dictionary<string, Estimate>(), Notes = [.. Notes(problem)] };
        if (Obstacle(problem, method) is { } obstacle)
        {
            return new(Failed(report, model, obstacle)) { Refused = true };
        }
        try
        {
            var fit = Solve(problem, method, settings);
            var choice = new ParameterChoice(problem, fit);
            report = report with { Identifiability = choice.Identifiability };
            if (choice.Narrowed() is { } narrowed)
            {
                (problem, fit) = (narrowed, Solve(narrowed, method, settings));
            }
            return Describe(record, problem, fit, report with { Iterations = fit.Iterations, Parameters = choice.Estimates(problem, fit) });
        }
        catch (Exception e) when ((e is AggregateException many ? many.GetBaseException() : e) is ArithmeticException or ArgumentException)
        {
            // MathNet refuses a matrix that is not positive definite with an ArgumentException.
            return new(Failed(report, model, $"the estimate did not converge: it broke down numerically ({e.GetBaseException().Message.TrimEnd('.')})"));
        }
    }

    private static ModelFit Solve(EventProblem problem, EstimationMethod method, EstimationSettings settings)
    {
        var fit = method switch
        {
            EstimationMethod.Recursive => new RecursiveEstimator(problem).Solve(),
            EstimationMethod.Unscented => new UnscentedEstimator(problem, settings.Window).Solve(),
            _ => new LikelihoodEstimator(problem).Solve(),
        };
        return fit.Motions.Append(fit.Logs)
            .All(values => Array.TrueForAll(values, double.IsFinite)) ? fit : throw new ArithmeticException("a value is not finite");
    }

    private static IEnumerable<string> Notes(EventProblem problem) =>
    [
        .. problem.Model.Sensors
            .Where((sensor, i) => !problem.Sensors.Contains(i) && problem.Model.Supports.All(support => support.Channel != sensor.Name))
            .Select(sensor => $"The model's sensor {sensor.Name} is not used, since the record holds no acceleration for it."),
        .. problem.Unmeasured.Select(j => problem.Model.Supports[j])
            .Where(support => support.Channel is not null)
            .Select(support => $"Channel {support.Channel} holds no acceleration, so the motion of support {support.Name} is estimated."),
        .. problem is { IsNonlinear: true, Unmeasured.Length: > 0 }
            ? ["With nonlinear springs, a stiffness between an unmeasured support and the nearest sensor can be off by many of its standard deviations."]
            : Array.Empty<string>(),
    ];

    private static string? Obstacle(EventProblem problem, EstimationMethod method)
    {
        var (sensors, motions) = (problem.Sensors.Length, problem.Unmeasured.Length);
        if (problem.Model.Supports.Count == 0)
        {
            return "the model has no supports, so nothing in it can be shaken by the ground";
        }
        if (sensors <= motions)
        {
            return $"too few sensors: the record holds {sensors} of the model's accelerometers, and {motions} unknown support motions need at least {motions + 1}. "
                + "Add sensors, or give a support the channel that measures it";
        }
        if (problem.Unknowns.Length == 0 && method != EstimationMethod.Likelihood)
        {
            return $"the {Json.Word(method)} estimator needs at least one parameter to estimate";
        }
        return problem.Length < FewestSamples ? $"the record has {problem.Length} samples, and an estimate needs at least {FewestSamples}" : null;
    }

    private static ModelReport Failed(ModelReport report, StructuralModel model, string why) =>
        report with { Problem = why, Parameters = ModelReport.Failed(report.Method, model, why).Parameters };

    private static ModelAssessment Describe(SampleBlock record, EventProblem problem, ModelFit fit, ModelReport report)
    {
        var (model, system) = (problem.Model, problem.System(fit.Logs));
        var (responses, energy) = EnergyBalance.Simulate(problem, system, Series.Interleaved(fit.Motions));
        double[][] predicted =
            [.. problem.Sensors.Select((_, i) => Enumerable.Range(0, problem.Length).Select(k => responses[k * problem.Sensors.Length + i]).ToArray())];
        string[] sensors = [.. problem.Sensors.Select(i => model.Sensors[i].Name)];
        var periodS = 1 / system.Full.Modes().FrequencyHz(0);
        var agreement = new SensorAgreement[sensors.Length];
        Parallel.For(0, sensors.Length, problem.Threads, i => agreement[i] = Compare(sensors[i], problem.Responses[i], predicted[i], problem.RateHz, periodS));
        report = report with { Agreement = agreement };

        var explained = report.Agreement.Average(sensor => sensor.Explained);
        if (!fit.Converged || !(explained >= LeastExplained))
        {
            var why = fit.Converged ? "" : $"it was still moving after {fit.Iterations} iterations, and ";
            return new(Failed(report, model,
                $"the estimate did not converge: {why}the model explains {100 * explained:0}% of the response. Check its sensors and starting values"));
        }

        SampleBlock OnRecord(IEnumerable<string> names, IEnumerable<double[]> rows) =>
            record with
            {
                Channels = [.. names.Select(name => new Channel(name, Quantity.Acceleration))],
                Samples = [.. rows.Select(row => problem.OnGridOf(record, row))]
            };
        var motions = OnRecord(model.Supports.Select(support => support.Name), fit.Motions);
        report = report with
        {
            Supports = [.. motions.Samples.Select((row, j) =>
                new SupportMotion(
                    model.Supports[j].Name, problem.Measured[j] is not null, Series.Peak(row), problem.Measured[j] is null ? fit.MotionStds[j] : null))],
            SupportCorrelations = SupportCorrelation.Between(motions),
            Modes = ModalDamping.Of(problem, fit),
            Energy = energy,
        };
        return new(report, motions, OnRecord(sensors, predicted));
    }

    private static SensorAgreement Compare(string channel, double[] observed, double[] predicted, double rateHz, double periodS)
    {
        var x = Array.ConvertAll(observed, value => double.IsNaN(value) ? 0 : value);
        double[] y = [.. predicted.Zip(observed, (value, seen) => double.IsNaN(seen) ? 0 : value)];
        var unexplained = Math.Pow(Series.Rms([.. x.Zip(y, (a, b) => a - b)]) / Series.Rms(x), 2);
        return new(channel, Math.Max(0, 1 - unexplained), Agreement.Between(x, y, rateHz, periodS));
    }
}
