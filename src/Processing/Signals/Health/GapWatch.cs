using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>
/// Marks each stretch in which the windows hold nothing from a live sensor, as a <c>gap</c> point at the time that its samples resume.
/// It reads windows and not blocks, because a window has waited for samples that were merely late.
/// </summary>
internal sealed class GapWatch(WindowSettings settings, GapWatch.State? saved)
{
    private const int MostSensors = 20000;
    private readonly Dictionary<string, double> heardUntilS = saved is null ? [] : new(saved.HeardUntilS);

    internal sealed record State(IReadOnlyDictionary<string, double> HeardUntilS)
    {
        public const int Version = 1;
    }

    public State Save() => new(new Dictionary<string, double>(heardUntilS));

    public List<TrendPoint> Observe(SampleBlock window)
    {
        List<TrendPoint> gaps = [];
        var longestS = Math.Max(settings.BridgedGap, 0.5 / window.RateHz);
        foreach (var sensor in Enumerable.Range(0, window.Channels.Count).GroupBy(row => window.Channels[row].Sensor, row => window.Samples[row]))
        {
            var rows = sensor.ToArray();
            // What lies between windows that do not touch is not missing, and neither is anything before a clock that was set back.
            var known = heardUntilS.TryGetValue(sensor.Key, out var untilS) && untilS <= window.EndS;
            untilS += Math.Max(0, settings.Step - settings.Length);
            for (var i = known ? window.CountBefore(untilS - 0.5 / window.RateHz) : 0; i < window.Length; i++)
            {
                if (IsMissing(rows, i))
                {
                    continue;
                }
                var timeS = window.TimeAt(i);
                if (known && timeS - untilS > longestS)
                {
                    gaps.Add(TrendPoint.Of("gap", timeS, ("length_s", Math.Round(timeS - untilS, 3))).Tagged("sensor", sensor.Key));
                }
                (known, untilS) = (true, timeS + 1 / window.RateHz);
            }
            if (known && (heardUntilS.Count < MostSensors || heardUntilS.ContainsKey(sensor.Key)))
            {
                heardUntilS[sensor.Key] = untilS;
            }
        }
        return gaps;
    }

    private static bool IsMissing(double[][] rows, int index)
    {
        foreach (var row in rows)
        {
            if (!double.IsNaN(row[index]))
            {
                return false;
            }
        }
        return true;
    }
}
