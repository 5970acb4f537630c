using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>A window that the baseline could judge.</summary>
/// <param name="Before">The running sums just before it.</param>
internal sealed record JudgedWindow(long Serial, Sample Sample, Conditions Conditions, Residual Residual, ResidualSums Before);

/// <summary>The shift over the latest windows.</summary>
/// <param name="Strength">Its distance from no change as a fraction of the threshold.</param>
internal sealed record Run(int Length, Shift Shift, double Strength);

/// <summary>
/// The sequential test: a window-limited generalised likelihood ratio for a shift of the frequencies.
/// Short runs catch a step soon, and long ones a small or slow change.
/// </summary>
internal sealed class Evidence(Baseline baseline, Signatures signatures, double falseAlarmsPerYear)
{
    /// <summary>A level is believed, and no longer clipped as an outlier, once it holds the majority of so many windows.</summary>
    private const int MajorityOf = 7;

    // Outside the baseline, only a fall that no weather could cause is evidence, and only once it has lasted, which outliers do not.
    private const double GrossPercent = 3;
    private const double GrossPercentPerDegree = 0.5;
    private const int GrossWindows = 3;

    private readonly List<JudgedWindow> windows = [];
    private readonly ResidualSums total = new(baseline.Modes);
    private readonly Threshold threshold = new(falseAlarmsPerYear, baseline.StepS);
    private int grossStreak;

    public Baseline Baseline => baseline;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<JudgedWindow> Windows => windows;

    /// <summary>False where the window's weather is unknown, or outside the baseline with no gross loss, or it has none of the baseline's modes.</summary>
    public bool Add(long serial, Sample sample)
    {
        if (baseline.Weather.Of(sample) is not { } conditions)
        {
            return false;
        }
        var residual = baseline.Modes.Compare(sample, conditions);
        grossStreak = Math.Clamp(grossStreak + (HasFallenGrossly(conditions, residual) ? 1 : -1), 0, GrossWindows);
        residual = residual with { IsGross = grossStreak == GrossWindows };
        if (Array.TrueForAll(residual.Values, double.IsNaN) || !residual.IsGross && baseline.WhyOutside(conditions) is not null)
        {
            return false;
        }
        windows.Add(new JudgedWindow(serial, sample, conditions, residual, total.Copy()));
        total.Add(residual, [.. residual.Values.Select((_, feature) => Level(feature))]);
        return true;
    }

    public void ForgetBefore(long serial) => windows.RemoveRange(0, windows.TakeWhile(window => window.Serial < serial).Count());

    /// <summary>Shortest first.</summary>
    public List<Run> Runs()
    {
        var runs = new List<Run>();
        foreach (var length in NoiseModel.Lengths.TakeWhile(length => length <= windows.Count))
        {
            if (total.Since(windows[^length].Before, length) is { } shift)
            {
                runs.Add(new Run(length, shift, Strength(shift)));
            }
        }
        return runs;
    }

    /// <summary>
    /// Half of the false-alarm rate goes to a shift in any direction, and half to the likely ones: each mode alone, and each stiffness of the model.
    /// Those need far less evidence where the modes are many and the baseline is short.
    /// </summary>
    public double Strength(Shift shift)
    {
        var counts = Array.ConvertAll(shift.Names, name => baseline.Modes.Counts[name]);
        var shares = 2 * (baseline.Modes.Names.Count + signatures.Stiffnesses.Count);
        var ratio = shift.ChiSquare / threshold.For(counts.Length, counts.Min(), shares: 2);
        for (var i = 0; i < counts.Length; i++)
        {
            ratio = Math.Max(ratio, Math.Pow(shift.Mean[i] / shift.Std(i), 2) / threshold.For(1, counts[i], shares));
        }
        foreach (var signature in signatures.Stiffnesses.Values)
        {
            var fit = shift.Fit(mode => signature.Modes.GetValueOrDefault(mode)?.Healthy ?? 0);
            ratio = Math.Max(ratio, fit.Size * fit.Score / threshold.For(1, (int)counts.Average(), shares));
        }
        return Math.Sqrt(ratio);
    }

    /// <summary>For each of the latest windows, newest first: how much of a pattern it shows, and the weight of that figure.</summary>
    public IEnumerable<(double Share, double Weight)> Shares(IReadOnlyDictionary<string, double> pattern)
    {
        var sizes = baseline.Modes.Names.Select(name => pattern.GetValueOrDefault(name)).ToArray();
        for (var k = windows.Count - 1; k >= 0; k--)
        {
            var (values, doubts) = windows[k].Residual;
            double score = 0, weight = 0;
            for (var i = 0; i < sizes.Length; i++)
            {
                if (!double.IsNaN(values[i]))
                {
                    var variance = baseline.Modes.Scales[i] * baseline.Modes.Scales[i] + doubts[i] * doubts[i];
                    var limit = HealthyBehaviour.ClipScales * Math.Sqrt(variance);
                    score += sizes[i] * Math.Clamp(values[i], Math.Min(sizes[i], 0) - limit, Math.Max(sizes[i], 0) + limit) / variance;
                    weight += sizes[i] * sizes[i] / variance;
                }
            }
            yield return (weight > 0 ? score / weight : 0, weight);
        }
    }

    private bool HasFallenGrossly(Conditions conditions, Residual residual)
    {
        var beyondC = Math.Max(baseline.Seen.Low - conditions.Driver, conditions.Driver - baseline.Seen.High);
        bool HasFallen(int i) => -residual.Values[i] > Math.Max(
            Math.Max(GrossPercent, GrossPercentPerDegree * beyondC), HealthyBehaviour.ClipScales * double.Hypot(baseline.Modes.Scales[i], residual.Doubts[i]));
        return baseline.Weather.Thermometer is not null && Enumerable.Range(0, residual.Values.Length).Any(HasFallen);
    }

    private double Level(int feature)
    {
        Span<double> latest = stackalloc double[MajorityOf];
        var count = 0;
        for (var k = windows.Count - 1; k >= Math.Max(0, windows.Count - 4 * MajorityOf) && count < MajorityOf; k--)
        {
            if (windows[k].Residual.Values[feature] is var value && !double.IsNaN(value))
            {
                latest[count++] = value;
            }
        }
        latest.Sort();
        var median = latest[MajorityOf / 2];
        return Math.Abs(median) > 2 * baseline.Modes.Scales[feature] ? median : 0;
    }
}
