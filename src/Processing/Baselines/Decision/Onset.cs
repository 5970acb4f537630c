using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>When a change began.</summary>
/// <param name="Serial">That of the first changed sample, which holds even if the clock steps.</param>
/// <param name="Gradual">True where a ramp fits clearly better than a step.</param>
internal sealed record Onset(double TimeS, long Serial, bool Gradual)
{
    private const int FewestWindows = 4;
    private const int ComparedWindows = 24;
    private const int MostComparisons = 30;

    /// <summary>The chi-square by which a ramp must beat a step.</summary>
    private const double RampAdvantage = 6;

    /// <summary>
    /// Without a thermometer, the part of a change that looks like weather is missing from the residuals. This is that part,
    /// from the jump of the driver at the onset.
    /// </summary>
    public double HiddenJump { get; init; }

    /// <summary>How large such jumps were before, when they were only weather.</summary>
    public double HiddenJumpStd { get; init; }

    /// <summary>Fits a step and a ramp that start at each window in turn, by weighted least squares.</summary>
    public static Onset Find(Evidence evidence, IReadOnlyDictionary<string, double> pattern)
    {
        double score = 0, agedScore = 0, weights = 0, agedWeights = 0, squareAgedWeights = 0;
        (double Gain, int Length) step = (0, FewestWindows), ramp = step;
        foreach (var (age, (share, weight)) in evidence.Shares(pattern).Index())
        {
            score += weight * share;
            agedScore += weight * share * age;
            weights += weight;
            agedWeights += weight * age;
            squareAgedWeights += weight * age * age;
            var n = age + 1;
            var stepGain = score * Math.Abs(score) / weights;
            var rampScore = n * score - agedScore;
            var rampGain = rampScore * Math.Abs(rampScore) / ((double)n * n * weights - 2 * n * agedWeights + squareAgedWeights);
            step = n >= FewestWindows && stepGain > step.Gain ? (stepGain, n) : step;
            ramp = n >= 2 * ComparedWindows && rampGain > ramp.Gain ? (rampGain, n) : ramp;
        }
        var gradual = ramp.Gain > step.Gain + RampAdvantage;
        var first = Math.Max(0, evidence.Windows.Count - (gradual ? ramp.Length : step.Length));
        var onset = new Onset(evidence.Windows[first].Sample.TimeS, evidence.Windows[first].Serial, gradual);
        return evidence.Baseline.Weather.Basis is PrincipalCurve ? onset.WithHiddenJump(evidence, first) : onset;
    }

    private Onset WithHiddenJump(Evidence evidence, int first)
    {
        var drivers = evidence.Windows.Select(window => window.Conditions.Driver).ToArray();
        var after = Math.Min(drivers.Length - first, ComparedWindows);
        double Jump(int at) => Robust.Median(drivers[at..(at + after)]) - Robust.Median(drivers[(at - ComparedWindows)..at]);
        var earlier = Enumerable.Range(0, MostComparisons).Select(k => first - after - 11 * k).Where(at => at >= ComparedWindows).Select(Jump).ToList();
        if (!Gradual && earlier.Count >= 4)
        {
            return this with { HiddenJump = Jump(first), HiddenJumpStd = Math.Sqrt(earlier.Average(jump => jump * jump)) };
        }
        var core = evidence.Baseline.Core;
        return this with { HiddenJumpStd = core.Width / 4 };
    }
}
