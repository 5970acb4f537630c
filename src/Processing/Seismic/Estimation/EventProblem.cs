using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Signals;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>What an estimator found.</summary>
/// <param name="Logs">The logarithm of each unknown parameter.</param>
/// <param name="Covariance">Their posterior covariance.</param>
/// <param name="Motions">Each support's acceleration.</param>
/// <param name="MotionStds">The RMS over time of each motion's standard deviation.</param>
internal sealed record ModelFit(double[] Logs, Matrix<double> Covariance, double[][] Motions, double[] MotionStds, int Iterations, bool Converged);

/// <summary>A model and one record, paired by channel. Estimators work on the logarithms of the parameters, which keeps them positive.</summary>
internal sealed record EventProblem
{
    private const int MostLinearModes = 20;

    /// <summary>A spring that yields bends the structure into shapes that its lowest modes lack.</summary>
    private const int MostNonlinearModes = 40;

    public required StructuralModel Model { get; init; }

    /// <summary>The indices of the model's parameters that are estimated.</summary>
    public required int[] Unknowns { get; init; }

    /// <summary>The indices of the model's sensors that the record holds.</summary>
    public required int[] Sensors { get; init; }

    /// <summary>Their accelerations, without their means; NaN in a gap.</summary>
    public required double[][] Responses { get; init; }

    /// <summary>The same for each support, or null where it is not measured.</summary>
    public required double[]?[] Measured { get; init; }

    public required double RateHz { get; init; }

    /// <summary>The modes at the starting values. One basis serves all values, so that states can be compared between them.</summary>
    public required Matrix<double> Basis { get; init; }

    /// <summary>Their circular frequencies.</summary>
    public required double[] BasisOmegas { get; init; }

    /// <summary>How many threads an estimator may take, and the token that abandons it.</summary>
    public ParallelOptions Threads { get; init; } = new();

    public int Length => Responses[0].Length;

    public bool IsNonlinear => Model.Springs.Any(spring => spring.IsNonlinear);

    /// <summary>Newmark steps a sample. Measured inputs give estimates so sharp that the integration error would show.</summary>
    public int Substeps => Unmeasured.Length == 0 ? 16 : 4;

    public int[] Unmeasured => [.. Enumerable.Range(0, Measured.Length).Where(support => Measured[support] is null)];

    public IReadOnlyList<ModelParameter> Parameters => [.. Unknowns.Select(index => Model.Parameters[index])];

    public double[] StartLogs => [.. Parameters.Select(parameter => Math.Log(parameter.Start))];

    public double[] PriorVariances => [.. Parameters.Select(parameter => parameter.PriorLogStd * parameter.PriorLogStd)];

    public static EventProblem From(SampleBlock record, StructuralModel model, EstimationSettings settings)
    {
        // A recorder's measured rate is a little off its nominal one, which is no reason to resample.
        var rateHz = record.RateHz > 1.1 * settings.SampleRate ? settings.SampleRate : record.RateHz;
        double[]? Read(string? id) => id is not null && record.IndexOf(id) is >= 0 and var row
            && record.Channels[row].Quantity is Quantity.Acceleration or Quantity.Unknown
            && Resampler.Resample(Series.WithoutMean(record.Samples[row]), record.RateHz, rateHz) is var samples && Series.Varies(samples)
            ? samples
            : null;

        var sensors = model.Sensors.Index()
            .Where(sensor => sensor.Item.Quantity == Quantity.Acceleration && model.Supports.All(support => support.Channel != sensor.Item.Name))
            .Select(sensor => (sensor.Index, Samples: Read(sensor.Item.Name)))
            .Where(sensor => sensor.Samples is not null)
            .ToList();
        var nonlinear = model.Springs.Any(spring => spring.IsNonlinear);
        var modes = model.Assemble(model.StartValues()).Modes();
        var count = Math.Min(modes.Count, nonlinear ? MostNonlinearModes : MostLinearModes);
        return new()
        {
            Model = model,
            Unknowns = [.. Enumerable.Range(0, model.Parameters.Count).Except(settings.Hold.Select(model.IndexOf))],
            Sensors = [.. sensors.Select(sensor => sensor.Index)],
            Responses = [.. sensors.Select(sensor => sensor.Samples!)],
            Measured = [.. model.Supports.Select(support => Read(support.Channel))],
            RateHz = rateHz,
            Basis = modes.Shapes(count),
            BasisOmegas = [.. Enumerable.Range(0, count).Select(modes.Omega)],
        };
    }

    /// <summary>The nearest logarithm within the bounds of an unknown.</summary>
    public double Bounded(int unknown, double log) =>
        Math.Clamp(log, Math.Log(Model.Parameters[Unknowns[unknown]].Min), Math.Log(Model.Parameters[Unknowns[unknown]].Max));

    /// <summary>All of the model's values. Entries of <paramref name="logs"/> past the unknowns are ignored.</summary>
    public double[] Values(ReadOnlySpan<double> logs)
    {
        var values = Model.StartValues();
        for (var i = 0; i < Unknowns.Length; i++)
        {
            values[Unknowns[i]] = Math.Exp(logs[i]);
        }
        return values;
    }

    /// <summary>Every step of every estimator begins here, so this is where a stop is noticed.</summary>
    public RelativeSystem System(ReadOnlySpan<double> logs)
    {
        Threads.CancellationToken.ThrowIfCancellationRequested();
        return new(this, Values(logs));
    }

    /// <summary>A series at this problem's rate, back on the record's grid.</summary>
    public double[] OnGridOf(SampleBlock record, double[] series)
    {
        var resampled = Resampler.Resample(series, RateHz, record.RateHz);
        Array.Resize(ref resampled, record.Length);
        return resampled;
    }
}
