namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>The healthy bridge as seen through one set of environment channels. It is fitted from the samples, and never stored.</summary>
internal sealed class Baseline
{
    /// <summary>A support's stiffness may move several times as much with the weather as a frequency does.</summary>
    private const double ParameterPriorFactor = 5;
    private const double CommonWanderPercent = 0.08;
    private const double UnmeasuredCommonWanderPercent = 0.15;

    private Baseline(Weather weather, List<(Sample Sample, Conditions Conditions)> rows, List<string> modes, IReadOnlyList<Sample> founding)
    {
        Weather = weather;
        StepS = Robust.Median(founding.Zip(founding.Skip(1), (a, b) => Math.Abs(b.TimeS - a.TimeS)));
        // Not from the first and last dates: a gap or a wrong date shows nothing of the slow wander.
        var spanS = StepS * (founding.Count - 1);
        var wander = weather.Thermometer is null ? UnmeasuredCommonWanderPercent : CommonWanderPercent;
        Modes = new HealthyBehaviour(rows, modes, sample => sample.Modes, weather.PriorStd, residuals => new NoiseModel(residuals, spanS, wander))
        {
            DoubtsAreShared = weather.Basis is not PrincipalCurve,
        };
        var parameters = Frequent(rows.Select(row => row.Sample.Parameters), founding.Count);
        if (parameters.Count > 0)
        {
            var priorStd = Array.ConvertAll(weather.PriorStd, std => ParameterPriorFactor * std);
            Parameters = new HealthyBehaviour(rows, parameters, sample => sample.Parameters, priorStd, residuals => new NoiseModel(residuals, spanS, 0));
        }
        var drivers = rows.ConvertAll(row => row.Conditions.Driver);
        // A driver that is read from the frequencies has their outliers, which would pass for weather that has been seen.
        drivers = weather.Thermometer is null ? [.. Robust.RunningMedian([.. drivers])] : drivers;
        Seen = Interval.Of(drivers, Math.Min(3.0 / drivers.Count, 0.02));
        var foundingTimes = founding.Select(sample => sample.TimeS).ToHashSet();
        var foundingDrivers = drivers.Where((_, row) => foundingTimes.Contains(rows[row].Sample.TimeS)).ToList();
        Core = foundingDrivers.Count > 0 ? Interval.Of(foundingDrivers, 0.02) : Seen;
        Population = rows.CountBy(row => row.Conditions.Bin).ToDictionary();
    }

    public Weather Weather { get; }

    public HealthyBehaviour Modes { get; }

    public HealthyBehaviour? Parameters { get; }

    /// <summary>The range of the driver over all samples.</summary>
    public Interval Seen { get; }

    /// <summary>The range that the first learning covered well. Nothing is ever added inside it.</summary>
    public Interval Core { get; }

    /// <summary>How many samples each class of weather holds.</summary>
    public IReadOnlyDictionary<int, int> Population { get; }

    /// <summary>The usual time between samples.</summary>
    public double StepS { get; }

    /// <summary>Null where no mode was found often enough.</summary>
    /// <param name="founding">How many of the samples come from the first learning; the rest were added as the baseline grew.</param>
    public static Baseline? Fit(IReadOnlyList<Sample> samples, int founding, IReadOnlyDictionary<string, bool> channels, double marginC)
    {
        var complete = samples.Where(sample => channels.Keys.All(sample.Weather.ContainsKey)).ToList();
        var modes = Frequent(complete.Select(sample => sample.Modes), founding);
        if (modes.Count == 0)
        {
            return null;
        }
        var weather = new Weather(complete, modes, channels, marginC);
        var rows = complete.Select(sample => (Sample: sample, Conditions: weather.Of(sample)!)).Where(row => row.Conditions is not null).ToList();
        modes = Frequent(rows.Select(row => row.Sample.Modes), founding);
        return modes.Count == 0 ? null : new Baseline(weather, rows, modes, [.. samples.Take(founding)]);
    }

    /// <summary>The features that were found often enough to be learned.</summary>
    public static List<string> Frequent(IEnumerable<IReadOnlyDictionary<string, float>> samples, int founding)
    {
        var fewest = Math.Clamp(founding * 2 / 5, BaselineSettings.FewestWindows - 2, 200);
        return [.. samples.SelectMany(sample => sample.Keys).CountBy(name => name).Where(name => name.Value >= fewest).Select(name => name.Key).Order(StringComparer.Ordinal)];
    }

    public string? WhyOutside(Conditions conditions) => Weather.Basis.WhyOutside(conditions.Driver, Seen);
}
