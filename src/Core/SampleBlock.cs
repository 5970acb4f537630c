namespace BridgeMonitor.Core;

/// <summary>How far a block's start time can be trusted.</summary>
internal enum TimeQuality
{
    Stamped,

    /// <summary>Only a date or a minute is known, or the stamp is the time of arrival.</summary>
    Approximate,

    /// <summary>The data states no time. It starts where the user said, or at the Unix epoch.</summary>
    Absent,
}

/// <summary>The file that a block was read from.</summary>
/// <param name="Name">The path, for messages.</param>
/// <param name="IsEarthquake">True for a strong-motion record, which is an event and never ambient data.</param>
internal sealed record FileOrigin(string Name, bool IsEarthquake = false);

/// <summary>
/// A run of samples of channels that share their time stamps. Times are Unix seconds, values are SI, and NaN marks a gap.
/// Once passed on, a block's arrays are never written to.
/// </summary>
/// <param name="Channels">What each row of <paramref name="Samples"/> measures.</param>
/// <param name="StartS">The time of the first sample.</param>
/// <param name="RateHz">The best known rate; 0 for a lone reading.</param>
/// <param name="Samples">One array per channel, all of one length.</param>
internal sealed record SampleBlock(IReadOnlyList<Channel> Channels, double StartS, double RateHz, double[][] Samples)
{
    /// <summary>The time of every sample, where they are not evenly spaced at <see cref="RateHz"/>.</summary>
    public double[]? TimesS { get; init; }

    /// <summary>For channels that were put on a common grid, the rate at which each was recorded.</summary>
    public IReadOnlyDictionary<string, double>? RecordedHz { get; init; }

    public TimeQuality TimeQuality { get; init; }

    /// <summary>Null for a live stream.</summary>
    public FileOrigin? File { get; init; }

    /// <summary>True on the last block of a file.</summary>
    public bool EndsFile { get; init; }

    /// <summary>True on the last block of a set of files read together: no more file data is waiting.</summary>
    public bool EndsBatch { get; init; }

    /// <summary>When a live block reached the gateway, by the gateway's clock.</summary>
    public double? ArrivalS { get; init; }

    /// <summary>The block's place in the journal, rising by one from 1.</summary>
    public long Sequence { get; init; }

    public int Length => Samples.Length == 0 ? 0 : Samples[0].Length;

    /// <summary>One interval past the last sample.</summary>
    public double EndS => Length == 0 ? StartS : TimeAt(Length - 1) + (RateHz > 0 ? 1 / RateHz : 0);

    public double TimeAt(int index) => TimesS?[index] ?? (RateHz > 0 ? StartS + index / RateHz : StartS);

    /// <summary>The frequency up to which a channel is as it was recorded: 0.4 of its own rate if it was resampled to a higher one, and else infinite.</summary>
    public double FlatHzOf(Channel channel) =>
        RecordedHz is not null && RecordedHz.TryGetValue(channel.Id, out var ownHz) && ownHz < 0.9 * RateHz ? 0.4 * ownHz : double.PositiveInfinity;

    /// <summary>How many samples come before a time.</summary>
    public int CountBefore(double timeS) => CountBefore(timeS, 0, Length);

    /// <summary>The first of some samples that is not before a time, or the one after them.</summary>
    public int CountBefore(double timeS, int first, int count)
    {
        var (low, high) = (first, first + count);
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = TimeAt(middle) < timeS ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>The row of a channel, or -1.</summary>
    public int IndexOf(string channelId)
    {
        for (var row = 0; row < Channels.Count; row++)
        {
            if (Channels[row].Id == channelId)
            {
                return row;
            }
        }
        return -1;
    }

    /// <summary>The channels that pass a test, sharing their samples with this block.</summary>
    public SampleBlock Where(Func<Channel, bool> keep)
    {
        var rows = Enumerable.Range(0, Channels.Count).Where(row => keep(Channels[row])).ToArray();
        return this with { Channels = [.. rows.Select(row => Channels[row])], Samples = [.. rows.Select(row => Samples[row])] };
    }

    /// <summary>Without the environment and batteries.</summary>
    public SampleBlock FastOnly() => Channels.All(channel => channel.IsFast) ? this : Where(channel => channel.IsFast);

    /// <summary>The named channels, in the order given.</summary>
    public SampleBlock Select(IEnumerable<string> channelIds)
    {
        var rows = channelIds.Select(id => IndexOf(id) is >= 0 and var row
            ? row
            : throw new InputException(File?.Name, $"there is no channel '{id}'. The channels are {string.Join(", ", Channels.Select(c => c.Id))}")).ToArray();
        return this with { Channels = [.. rows.Select(row => Channels[row])], Samples = [.. rows.Select(row => Samples[row])] };
    }

    /// <summary>A copy of some of the samples. Only a slice that reaches the end can end a file or a batch.</summary>
    public SampleBlock Slice(int first, int count) => this with
    {
        StartS = count > 0 ? TimeAt(first) : StartS,
        Samples = [.. Samples.Select(row => row[first..(first + count)])],
        TimesS = TimesS?[first..(first + count)],
        EndsFile = EndsFile && first + count == Length,
        EndsBatch = EndsBatch && first + count == Length,
    };
}
