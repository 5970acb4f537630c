namespace BridgeMonitor.Processing.Structures.Updating;

/// <summary>
/// Bayesian updating from frequencies, shapes and damping, each weighted by its variance (Mottershead, Link and Friswell, 2011).
/// It keeps nothing between calls, so the same modes always give the same estimates, in whatever order the windows come.
/// </summary>
internal sealed class ModelUpdater(StructuralModel model)
{
    /// <summary>The data must narrow a prior to this share of its width. Two parameters that only act together reach 0.71.</summary>
    private const double IdentifiableShare = 0.4;
    private const double LargestShapeError = 0.12;
    private const double LeastPairedShare = 0.6;
    private static readonly ModelError InPhase = new(0.001, 0.004);
    private static readonly ModelError OutOfPhase = new(0.001, 0.2);

    /// <summary>Further starts, as factors on every stiffness, for when the first leaves modes unexplained.</summary>
    private static readonly double[] StartFactors = [1.5, 0.65, 2.5, 0.4];
    private readonly ModePredictor predictor = new(model);

    /// <param name="shapesReliable">False where the sensors' clocks are out of phase. The shapes then count for little.</param>
    public ModelUpdate Update(IEnumerable<Mode> modes, bool shapesReliable = true)
    {
        var all = modes.ToList();
        var usable = all.Index()
            .Where(mode => mode.Item.FrequencyHz > 0 && double.IsFinite(mode.Item.FrequencyHz + mode.Item.FrequencyStdHz + mode.Item.DampingRatio + mode.Item.DampingStd))
            .Select(mode => (mode.Index, Mode: new MeasuredMode(mode.Item, model.Sensors, shapesReliable)))
            .Where(mode => mode.Mode.IsOnSensors)
            .ToList();
        var measured = usable.ConvertAll(mode => mode.Mode);
        ModeFit Attempt(double factor) => new(model, predictor, measured, shapesReliable ? InPhase : OutOfPhase,
            [.. model.Parameters.Select(p => Math.Log(Math.Clamp(p.IsStiffness ? p.Start * factor : p.Start, p.Min, p.Max)))]);

        var best = Attempt(1);
        foreach (var factor in StartFactors)
        {
            if (measured.Count > 0 && (best.Pairs.Count < 0.8 * InRange(best, measured) || best.Error.Frequency > model.FitTolerance / 4) && Attempt(factor) is var other)
            {
                best = other.Score < best.Score - 1 ? other : best;
            }
        }
        var misfit = all.Count == 0 ? "no modes were identified"
            : measured.Count == 0 ? $"no identified mode was measured on the model's sensors ({string.Join(", ", model.Sensors.Select(s => s.Name))})"
            : Misfit(best, InRange(best, measured), shapesReliable);

        var sensitivities = best.Sensitivities();
        var pairs = best.Pairs.ConvertAll(pair => new ModePair(
            usable[pair.Measured].Index,
            pair.Model,
            Math.Exp(best.Predicted.LogFrequencies[pair.Model]),
            measured[pair.Measured].Mac(best.Predicted, pair.Model),
            model.Parameters.Index().ToDictionary(p => p.Item.Name, p => sensitivities[p.Index][pair.Model])));
        return new(
            model.Parameters.Index().ToDictionary(p => p.Item.Name, p => misfit is null ? Judge(p.Item, best.Posterior, p.Index) : Estimate.NotIdentifiable(misfit)),
            [.. best.Posterior.X.Select(Math.Exp)],
            best.Posterior.Covariance,
            pairs,
            [.. Enumerable.Range(0, all.Count).Except(pairs.Select(pair => pair.Measured))],
            misfit);
    }

    /// <summary>The modes that the sensors would show at the starting values, with the deviations of a typical ambient window.</summary>
    public IReadOnlyList<Mode> ExpectedModes()
    {
        var predicted = predictor.Predict(model.StartValues());
        return [.. predicted.LogFrequencies.Select(Math.Exp).Select((frequencyHz, i) =>
        {
            var peak = predicted.Shapes.EnumerateRows().Select(row => row[i]).DefaultIfEmpty().MaxBy(Math.Abs);
            var shape = model.Sensors.Index().ToDictionary(s => s.Item.Name, s => peak == 0 ? 0 : predicted.Shapes[s.Index, i] / peak);
            return new Mode(frequencyHz, 0.003 * frequencyHz, predicted.DampingRatios[i], 0.15 * predicted.DampingRatios[i], shape);
        })];
    }

    /// <summary>An estimate from the posterior of a parameter's logarithm, unless that is still mostly the prior or a bound.</summary>
    public static Estimate Judge(ModelParameter parameter, Posterior posterior, int index)
    {
        var (value, logStd) = (Math.Exp(posterior.X[index]), Math.Sqrt(posterior.Covariance[index, index]));
        if (logStd > IdentifiableShare * parameter.PriorLogStd)
        {
            return Estimate.NotIdentifiable($"the data narrow its prior only from {parameter.PriorLogStd * 100:F0}% to {logStd * 100:F0}%");
        }
        return value < parameter.Min * 1.0001 || value > parameter.Max / 1.0001
            ? Estimate.NotIdentifiable($"the fit presses against its bound of {value:G4}")
            : Estimate.Of(value, value * logStd);
    }

    // A mode above the model's last is no evidence against it.
    private static int InRange(ModeFit fit, List<MeasuredMode> measured) =>
        Math.Max(fit.Pairs.Count, measured.Count(mode => mode.LogFrequency < fit.Predicted.LogFrequencies.DefaultIfEmpty(double.PositiveInfinity).Max() + 0.05));

    private string? Misfit(ModeFit fit, int inRange, bool shapesReliable) => fit switch
    {
        _ when fit.Pairs.Count == 0 || fit.Pairs.Count < LeastPairedShare * inRange =>
            $"the model does not fit: it explains only {fit.Pairs.Count} of the {Math.Max(1, inRange)} measured modes",
        _ when fit.Error.Frequency > model.FitTolerance =>
            $"the model does not fit: its frequencies stay {fit.Error.Frequency * 100:F1}% off, and model.tolerance allows {model.FitTolerance * 100:G3}%",
        _ when shapesReliable && fit.Error.Shape > LargestShapeError =>
            $"the model does not fit: its shapes stay {fit.Error.Shape * 100:F0}% off. Check the sensors' places and directions",
        _ => null,
    };
}
