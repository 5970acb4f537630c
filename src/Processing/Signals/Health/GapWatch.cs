namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>Marks each stretch in which a live sensor gave nothing, as a <c>gap</c> point at the time that its samples resume.</summary>
/// <param name="bridgedS">Gaps up to this length are bridged, and so not marked.</param>
internal sealed class GapWatch(double bridgedS, IReadOnlyDictionary<string, double>? saved)
{
    private const int MostSensors = 20000;
    private readonly Dictionary<string, double> heardUntilS = saved is null ? [] : new(saved);

    public IReadOnlyDictionary<string, double> Save() => new Dictionary<string, double>(heardUntilS);

    /// <param name="block">Aligned samples, in which NaN marks what is missing.</param>
    public List<TrendPoint> Observe(SampleBlock block)
    {
        List<TrendPoint> gaps = [];
        foreach (var sensor in Enumerable.Range(0, block.Channels.Count).GroupBy(row => block.Channels[row].Sensor, row => block.Samples[row]))
        {
            var rows = sensor.ToArray();
            var known = heardUntilS.TryGetValue(sensor.Key, out var untilS);
            for (var i = 0; i < block.Length; i++)
            {
                if (IsMissing(rows, i))
                {
                    continue;
                }
                var timeS = block.TimeAt(i);
                if (known && timeS - untilS > Math.Max(bridgedS, 0.5 / block.RateHz))
                {
                    gaps.Add(TrendPoint.Of("gap", timeS, ("length_s", Math.Round(timeS - untilS, 3))).Tagged("sensor", sensor.Key));
                }
                (known, untilS) = (true, timeS + 1 / block.RateHz);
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
