namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>How far the features of one window lie from what the weather explains, in percent. NaN where a feature is missing.</summary>
/// <param name="Doubts">The standard deviation of the expectation itself, which does not average out.</param>
internal sealed record Residual(double[] Values, double[] Doubts)
{
    /// <summary>True for a lasting fall that no weather could cause, so that weather which the baseline has not seen is no excuse.</summary>
    public bool IsGross { get; init; }
}

/// <summary>How a group of features, the frequencies or the parameters, behaves while the bridge is healthy.</summary>
internal sealed class HealthyBehaviour
{
    /// <summary>Residuals are clipped at so many standard deviations.</summary>
    public const double ClipScales = 3;
    private const int FewestInBin = 8;

    private readonly Func<Sample, IReadOnlyDictionary<string, float>> features;
    private readonly RobustRegression[] fits;
    private readonly Dictionary<int, double>[] excessVariance;

    /// <param name="names">Features that the samples hold often enough.</param>
    public HealthyBehaviour(
        IReadOnlyList<(Sample Sample, Conditions Conditions)> samples,
        IReadOnlyList<string> names,
        Func<Sample, IReadOnlyDictionary<string, float>> features,
        double[] priorStd,
        Func<IReadOnlyList<double[]>, NoiseModel> noise)
    {
        Names = names;
        this.features = features;
        var terms = samples.Select(row => row.Conditions.Terms).ToList();
        fits = [.. names.Select(name => new RobustRegression(terms, [.. samples.Select(row => Value(row.Sample, name))], priorStd, iterations: 6))];
        Scales = [.. fits.Select(fit => fit.Scale)];
        Counts = names.Zip(fits, (name, fit) => (name, fit.Count)).ToDictionary();
        Presence = [.. fits.Select(fit => (double)fit.Count / samples.Count)];
        Noise = noise([.. fits.Select(fit => Array.ConvertAll(fit.Residuals, value => Math.Clamp(value, -ClipScales * fit.Scale, ClipScales * fit.Scale)))]);
        var bins = Enumerable.Range(0, samples.Count).ToLookup(row => samples[row].Conditions.Bin);
        excessVariance = [.. fits.Select(fit => bins.ToDictionary(bin => bin.Key, bin => ExcessVariance(fit, bin)))];
        foreach (var fit in fits)
        {
            fit.AllowFor(Noise.Redundancy);
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The standard deviation of one window's residual.</summary>
    public double[] Scales { get; }

    /// <summary>The share of the baseline's windows in which each feature was found.</summary>
    public double[] Presence { get; }

    public NoiseModel Noise { get; }

    /// <summary>
    /// True where an error in the weather's effect moves all features alike. It is false where the driver is read from the features themselves,
    /// which leaves no doubt of their common movement and only of each one's share in it.
    /// </summary>
    public bool DoubtsAreShared { get; init; } = true;

    /// <summary>How many windows each feature rests on.</summary>
    public IReadOnlyDictionary<string, int> Counts { get; }

    /// <summary>A feature's median over the baseline.</summary>
    public double Centre(int feature) => fits[feature].Centre;

    public double Expected(int feature, Conditions conditions) => fits[feature].Predict(conditions.Terms);

    public double Value(Sample sample, string name) => features(sample).TryGetValue(name, out var value) ? value : double.NaN;

    public Residual Compare(Sample sample, Conditions conditions)
    {
        var residual = new Residual(new double[fits.Length], new double[fits.Length]);
        for (var i = 0; i < fits.Length; i++)
        {
            var bias = sample.Degraded ? Scales[i] * Scales[i] : 0;
            residual.Values[i] = Value(sample, Names[i]) - Expected(i, conditions);
            residual.Doubts[i] = Math.Sqrt(fits[i].PredictionVariance(conditions.Terms) + excessVariance[i].GetValueOrDefault(conditions.Bin) + bias);
        }
        return residual;
    }

    // Some weather, frost above all, is explained less well than the rest. What a class scatters beyond chance is taken as misfit.
    private static double ExcessVariance(RobustRegression fit, IEnumerable<int> rows)
    {
        var residuals = rows.Select(row => fit.Residuals[row]).Where(double.IsFinite).ToList();
        if (residuals.Count < FewestInBin)
        {
            return 0;
        }
        var scale = Robust.Scale(residuals);
        return Math.Max(0, scale * scale - fit.Scale * fit.Scale * (1 + 4 / Math.Sqrt(residuals.Count)));
    }
}
