using System.Runtime.CompilerServices;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>
/// Slow readings that come apart from the samples, such as a temperature topic or a weather table.
/// Old ones are kept as hourly means, for logger cards that come weeks later.
/// </summary>
internal sealed class EnvironmentLog(int mostChannels, IReadOnlyDictionary<string, double[][]>? saved)
{
    private const double FineBinS = 10;
    private const double HourS = 3600;
    private const double FreshS = 3 * HourS;
    private const int MostHours = 45 * 24;
    private const int MostAhead = 20_000;

    private readonly Dictionary<string, List<Bin>> binsByChannel =
        saved?.ToDictionary(channel => channel.Key, channel => channel.Value.Select(bin => new Bin(bin[0], bin[1], bin[2])).ToList()) ?? [];

    /// <summary>The mean time and value of some readings.</summary>
    private readonly record struct Bin(double TimeS, double Value, double Count)
    {
        public Bin Join(Bin other) => new(
            TimeS + (other.TimeS - TimeS) * other.Count / (Count + other.Count),
            Value + (other.Value - Value) * other.Count / (Count + other.Count),
            Count + other.Count);
    }

    /// <summary>The mean of each environment channel that has a sample in these pieces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<(string Id, double Mean)> Means(IReadOnlyList<Channel> channels, List<Piece> pieces)
    {
        var means = new List<(string, double)>();
        foreach (var row in Enumerable.Range(0, channels.Count).Where(row => channels[row].IsEnvironment))
        {
            var (sum, count) = (0.0, 0);
            foreach (var piece in pieces)
            {
                foreach (var value in piece.Block.Samples[row].AsSpan(piece.First, piece.Count))
                {
                    (sum, count) = double.IsFinite(value) ? (sum + value, count + 1) : (sum, count);
                }
            }
            if (count > 0)
            {
                means.Add((channels[row].Id, sum / count));
            }
        }
        return means;
    }

    public Dictionary<string, double[][]> Save() =>
        binsByChannel.ToDictionary(channel => channel.Key, channel => channel.Value.Select(bin => new[] { bin.TimeS, bin.Value, bin.Count }).ToArray());

    public void Add(SampleBlock block, Action<string> warn)
    {
        foreach (var (channel, values) in block.Channels.Zip(block.Samples).Where(row => row.First.IsEnvironment))
        {
            if (!binsByChannel.ContainsKey(channel.Id) && binsByChannel.Count >= mostChannels)
            {
                warn($"There are more than {mostChannels} environment channels, and further ones are not used. Raise health.max_sensors.");
                continue;
            }
            var bins = binsByChannel[channel.Id] = binsByChannel.GetValueOrDefault(channel.Id) ?? [];
            for (var i = 0; i < values.Length; i++)
            {
                if (double.IsFinite(values[i]))
                {
                    Insert(bins, new(block.TimeAt(i), values[i], 1), FineBinS);
                }
            }
            if (bins.Count > 2 * MostAhead)
            {
                Thin(bins, bins.Count - MostAhead);
            }
        }
    }

    /// <summary>Keeps only this value of a channel that comes with the samples, for windows in which it has none.</summary>
    public void Replace(string id, double timeS, double value) => binsByChannel[id] = [new(timeS, value, 1)];

    /// <summary>Each channel's mean over a span, or else its last reading if that is fresh.</summary>
    public Dictionary<string, double> During(double startS, double endS)
    {
        var values = new Dictionary<string, double>();
        foreach (var (id, bins) in binsByChannel)
        {
            var (first, end) = (CountBefore(bins, startS), CountBefore(bins, endS));
            if (end > first)
            {
                values[id] = bins[first..end].Aggregate((sum, bin) => sum.Join(bin)).Value;
            }
            else if (first > 0 && startS - bins[first - 1].TimeS <= FreshS)
            {
                values[id] = bins[first - 1].Value;
            }
        }
        return values;
    }

    /// <summary>Turns the readings before a time into hourly means, but for the last of them.</summary>
    public void ThinBefore(double timeS)
    {
        foreach (var bins in binsByChannel.Values)
        {
            Thin(bins, Math.Max(0, CountBefore(bins, timeS) - 1));
        }
    }

    private static void Thin(List<Bin> bins, int count)
    {
        var hours = new List<Bin>();
        bins[..count].ForEach(bin => Insert(hours, bin, HourS));
        bins.RemoveRange(0, count);

        // Rounding keeps the saved state short.
        bins.InsertRange(0, hours.TakeLast(MostHours).Select(bin => new Bin(Math.Floor(bin.TimeS), Math.Round(bin.Value, 4), bin.Count)));
    }

    private static void Insert(List<Bin> bins, Bin bin, double widthS)
    {
        var fromS = Math.Floor(bin.TimeS / widthS) * widthS;
        var at = CountBefore(bins, fromS);
        if (at < bins.Count && bins[at].TimeS < fromS + widthS)
        {
            bins[at] = bins[at].Join(bin);
        }
        else
        {
            bins.Insert(at, bin);
        }
    }

    private static int CountBefore(List<Bin> bins, double timeS)
    {
        var at = bins.BinarySearch(new(timeS, 0, 0), ByTime);
        return at < 0 ? ~at : at;
    }

    private static Comparer<Bin> ByTime { get; } = Comparer<Bin>.Create((a, b) => a.TimeS.CompareTo(b.TimeS));
}
