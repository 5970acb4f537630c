using System.Runtime.CompilerServices;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>What a recording holds of one channel, gathered as its blocks go by.</summary>
internal sealed class ChannelSummary
{
    private readonly HashSet<string> files = [];
    private double sum;
    private double intervals;
    private double sampledS;

    private ChannelSummary(Channel channel, SampleBlock first)
    {
        (Channel, StartS, EndS, TimeQuality) = (channel, first.StartS, first.StartS, first.TimeQuality);
        Origin = first.File;
    }

    public Channel Channel { get; }

    /// <summary>The first file that holds the channel.</summary>
    public FileOrigin? Origin { get; }

    public int Files => files.Count;

    public double StartS { get; }

    public double EndS { get; private set; }

    public TimeQuality TimeQuality { get; }

    /// <summary>How many values there are; an empty cell is not one.</summary>
    public long Samples { get; private set; }

    public long EmptyCells { get; private set; }

    /// <summary>Breaks in time, and their total length.</summary>
    public (int Count, double TotalS) Gaps { get; private set; }

    /// <summary>The largest absolute value; null without values.</summary>
    public double? Peak { get; private set; }

    public double? Mean => Samples > 0 ? sum / Samples : null;

    /// <summary>Measured between gaps; null for lone readings.</summary>
    public double? RateHz => sampledS > 0 ? double.Parse((intervals / sampledS).ToString("G12")) : null;

    /// <summary>One summary for each channel, and for each earthquake record apart.</summary>
    public static List<ChannelSummary> Of(IEnumerable<SampleBlock> blocks)
    {
        var summaries = new OrderedDictionary<string, ChannelSummary>();
        var records = 0;
        foreach (var block in blocks)
        {
            var isRecord = block.File is { IsEarthquake: true };
            for (var row = 0; row < block.Channels.Count; row++)
            {
                var key = $"{(isRecord ? records : -1)} {block.Channels[row].Quantity} {block.Channels[row].Id}";
                if (!summaries.TryGetValue(key, out var summary))
                {
                    summaries[key] = summary = new(block.Channels[row], block);
                }
                summary.AddTimes(block);
                summary.AddValues(block.Samples[row]);
            }
            records += isRecord && block.EndsFile ? 1 : 0;
        }
        return [.. summaries.Values];
    }

    private void AddTimes(SampleBlock block)
    {
        files.Add(block.File?.Name ?? "");
        if (block.RateHz > 0)
        {
            NoteStep(block.StartS - EndS, block.RateHz);
            for (var i = 1; i < block.TimesS?.Length && block.File is not { IsEarthquake: true }; i++)
            {
                NoteStep(block.TimesS[i] - block.TimesS[i - 1] - 1 / block.RateHz, block.RateHz);
            }
            intervals += block.Length;
            sampledS += block.Length / block.RateHz;
        }
        EndS = Math.Max(EndS, block.EndS);
    }

    private void NoteStep(double excessS, double rateHz) => Gaps = excessS > 0.75 / rateHz ? (Gaps.Count + 1, Gaps.TotalS + excessS) : Gaps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddValues(double[] values)
    {
        var (total, peak, count) = (0.0, 0.0, 0);
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
            {
                (total, peak, count) = (total + value, double.MaxNative(peak, Math.Abs(value)), count + 1);
            }
        }
        (sum, Samples, EmptyCells) = (sum + total, Samples + count, EmptyCells + values.Length - count);
        Peak = count > 0 ? Math.Max(Peak ?? 0, peak) : Peak;
    }
}
