using BridgeMonitor.Processing.Baselines.Decision;
using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>
/// Chooses what a finished baseline may still learn: weather that it has hardly seen, and modes that it does not know. A window is
/// taken only after later ones, in known weather, have shown the bridge unchanged. Nothing is replaced, and nothing is added in
/// the weather of the first learning, so slow damage cannot become the new normal.
/// </summary>
internal sealed class BaselineGrowth
{
    private const int EveryWindows = 48;
    private const double EveryS = 2 * 86400;
    private const int Witnesses = 24;
    private const double QuietStrength = 0.6;
    private const int BinQuota = 120;
    private const int BinQuotaPerRound = 30;
    private const int FewestWorthAFit = 6;
    private const double SpacingS = 3000;
    private const int MostForNewMode = 300;

    /// <summary>Samples with a lower serial number have had their chance.</summary>
    public long NextSerial { get; set; }

    public long TriedSerial { get; set; }

    public double TriedS { get; set; }

    /// <summary>Gives the samples to add, which most often is none.</summary>
    public List<Sample> Choose(SampleLog recent, Evidence evidence, IReadOnlyList<Sample> learned, int founding)
    {
        var timeS = recent.Samples[^1].TimeS;
        if (recent.Total - TriedSerial < EveryWindows || timeS - TriedS < EveryS)
        {
            return [];
        }
        (TriedSerial, TriedS) = (recent.Total, timeS);
        var baseline = evidence.Baseline;
        var witnesses = evidence.Windows.Where(window => baseline.Seen.Contains(window.Conditions.Driver)).TakeLast(Witnesses).ToList();
        if (witnesses.Count < Witnesses
            || ResidualSums.Measure(baseline.Modes, [.. witnesses.Select(window => window.Residual)]) is not { } shift
            || evidence.Strength(shift) > QuietStrength)
        {
            return [];
        }
        var end = witnesses[Witnesses / 2].Serial;
        var vouched = recent.Samples.Take((int)(end - recent.First)).ToList();
        var chosen = NewWeather(vouched.Skip((int)Math.Max(0, NextSerial - recent.First)), baseline);
        if (chosen.Count < FewestWorthAFit)
        {
            return NewModes(vouched, learned, founding);
        }
        NextSerial = end;
        return chosen;
    }

    private static List<Sample> NewWeather(IEnumerable<Sample> samples, Baseline baseline)
    {
        var chosen = new List<Sample>();
        var added = new Dictionary<int, int>();
        var lasted = 0;
        foreach (var sample in samples.Where(sample => sample.Modes.Count > 0))
        {
            if (chosen.Count > 0 && Math.Abs(sample.TimeS - chosen[^1].TimeS) < SpacingS || baseline.Weather.Of(sample) is not { } conditions)
            {
                continue;
            }
            // Weather lasts, and an outlier does not.
            lasted = baseline.Core.Contains(conditions.Driver) ? 0 : lasted + 1;
            var count = added.GetValueOrDefault(conditions.Bin);
            if (lasted > 1 && count < Math.Min(BinQuotaPerRound, BinQuota - baseline.Population.GetValueOrDefault(conditions.Bin)))
            {
                added[conditions.Bin] = count + 1;
                chosen.Add(sample);
            }
        }
        return chosen;
    }

    private static List<Sample> NewModes(List<Sample> samples, IReadOnlyList<Sample> learned, int founding)
    {
        var born = Baseline.Frequent(samples.Select(sample => sample.Modes), founding).Except(Baseline.Frequent(learned.Select(sample => sample.Modes), founding)).ToList();
        var found = samples
            .Select(sample => sample with { Modes = sample.Modes.Where(mode => born.Contains(mode.Key)).ToDictionary(), Parameters = Sample.None })
            .Where(sample => sample.Modes.Count > 0);
        return [.. found.TakeLast(MostForNewMode * born.Count)];
    }
}
