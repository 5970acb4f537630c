using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>How far the frequencies and the parameters now lie from the baseline.</summary>
/// <param name="Visible">The part of the frequencies' shift that the test sees, which is all of it where temperature is measured.</param>
internal sealed record ChangeSize(int Windows, Shift Visible, Shift Modes, Shift? Parameters)
{
    private const int MostWindows = 384;
    private const int FewestCompared = 12;
    private const double AgreementStds = 2.5;

    /// <summary>False where only the modes' movement against each other is certain, for want of a thermometer.</summary>
    public bool SignIsKnown => Modes == Visible || Modes.Names.Length < 2 || Modes.Mean.Where((mean, i) => Math.Abs(mean) > 3 * Modes.Std(i)).Any();

    /// <summary>Null where too few modes were found since the onset.</summary>
    public static ChangeSize? Measure(Evidence evidence, Onset onset, IReadOnlyDictionary<string, double> pattern)
    {
        var baseline = evidence.Baseline;
        var since = evidence.Windows.TakeLast(MostWindows).Where(window => window.Serial >= onset.Serial).ToList();
        var steady = since[^SteadyLength(baseline.Modes, since, pattern)..];
        if (ResidualSums.Measure(baseline.Modes, [.. steady.Select(window => window.Residual)]) is not { } visible)
        {
            return null;
        }
        Shift? parameters = null;
        if (baseline.Parameters is { } behaviour)
        {
            var shift = ResidualSums.Measure(behaviour, [.. steady.Select(window => behaviour.Compare(window.Sample, window.Conditions))]);
            parameters = shift is null ? null : WithHiddenPart(shift, behaviour, baseline, steady, onset);
        }
        return new ChangeSize(steady.Count, visible, WithHiddenPart(visible, baseline.Modes, baseline, steady, onset), parameters);
    }

    // The longest run that agrees with every shorter one, so that a change which is still growing is given at its present size.
    private static int SteadyLength(HealthyBehaviour modes, List<JudgedWindow> since, IReadOnlyDictionary<string, double> pattern)
    {
        var agreed = Math.Min(FewestCompared, since.Count);
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (var length in NoiseModel.Lengths.Where(length => length >= FewestCompared && length < since.Count).Append(since.Count))
        {
            if (ResidualSums.Measure(modes, [.. since[^length..].Select(window => window.Residual)])?.Fit(pattern.GetValueOrDefault) is { } fit)
            {
                if (fit.Size < low || fit.Size > high)
                {
                    break;
                }
                (low, high) = (Math.Max(low, fit.Size - AgreementStds * fit.Std), Math.Min(high, fit.Size + AgreementStds * fit.Std));
            }
            agreed = length;
        }
        return agreed;
    }

    private static Shift WithHiddenPart(Shift shift, HealthyBehaviour behaviour, Baseline baseline, List<JudgedWindow> steady, Onset onset)
    {
        if (baseline.Weather.Basis is not PrincipalCurve curve)
        {
            return shift;
        }
        // The secant over the jump gives back exactly what the expectations took out.
        var middle = Robust.Median(steady.Select(window => window.Conditions.Driver)) - onset.HiddenJump / 2;
        var reach = Math.Max(Math.Abs(onset.HiddenJump) / 2, 2 * curve.BinWidth);
        var (above, below) = (baseline.Weather.At(steady[^1].Sample, middle + reach), baseline.Weather.At(steady[^1].Sample, middle - reach));
        var secant = behaviour.Names.Index().ToDictionary(
            feature => feature.Item,
            feature => (behaviour.Expected(feature.Index, above) - behaviour.Expected(feature.Index, below)) / (above.Driver - below.Driver));
        return shift.Moved(name => secant[name], onset.HiddenJump, onset.HiddenJumpStd);
    }
}
