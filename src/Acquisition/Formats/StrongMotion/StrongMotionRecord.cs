using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats.StrongMotion;

/// <summary>One earthquake at one station: the best version of each channel, all on one start time.</summary>
internal sealed class StrongMotionRecord
{
    private const double ClockAgreementS = 1;

    private StrongMotionRecord(List<StrongMotionHeader> all, Action<string> warn)
    {
        Headers = [.. all.GroupBy(header => header.ChannelId).Select(versions => Best(versions, all, warn))
            .OrderBy(header => header.ChannelId, NaturalOrder.Instance)];
        var paths = Headers.Select(header => header.File.Path).Distinct().ToList();
        var members = Headers.Select(header => header.File.Name).Distinct().ToList();
        Name = members.Count == 1 && members[0] == paths[0] ? paths[0] : paths.Count == 1 ? CommonArchive(members) : $"{paths[0]} and {paths.Count - 1} more";
        var (startS, quality) = Headers.Select(header => header.Start).MinBy(start => (start.Quality, start.TimeS));
        var agreed = Headers.All(header => Math.Abs(header.Start.TimeS - startS) <= ClockAgreementS);
        (StartS, TimeQuality) = (startS, agreed || quality != TimeQuality.Stamped ? quality : TimeQuality.Approximate);
    }

    /// <summary>The file or zip, for messages.</summary>
    public string Name { get; }

    public IReadOnlyList<StrongMotionHeader> Headers { get; }

    /// <summary>By the best clock among the recorders. They trigger together, so their own clocks do not align them.</summary>
    public double StartS { get; }

    public TimeQuality TimeQuality { get; }

    public string Title => Headers[0].Title;

    public string Station => Headers[0].Station;

    public string StationName => Headers[0].StationName;

    /// <summary>The records in files, zips and folders, by time. Only headers are parsed.</summary>
    public static List<StrongMotionRecord> Find(IEnumerable<string> paths, Action<string> warn) =>
        From(StrongMotionFile.FilesIn(paths).SelectMany(StrongMotionFile.Headers), warn);

    public static List<StrongMotionRecord> From(IEnumerable<StrongMotionHeader> headers, Action<string> warn) =>
        [.. EventGrouping.Group(headers.Where(header => header.Stage != ProcessingStage.Spectra)).Select(group => new StrongMotionRecord(group, warn)).OrderBy(record => record.StartS)];

    /// <summary>One block for each run of channels with the same rate and length; the last ends the file.</summary>
    public List<SampleBlock> Load()
    {
        var read = Headers.GroupBy(header => header.File)
            .SelectMany(file => StrongMotionFile.Read(file.Key, place => file.Any(header => header.Place == place)))
            .Where(block => block.Samples.Length > 0)
            .OrderBy(block => block.Header.ChannelId, NaturalOrder.Instance);
        var blocks = new List<SampleBlock>();
        foreach (var block in read.Select(ToSamples))
        {
            if (blocks is [.., { TimesS: null } last] && block.TimesS is null && (last.RateHz, last.Length) == (block.RateHz, block.Length))
            {
                blocks[^1] = last with { Channels = [.. last.Channels, .. block.Channels], Samples = [.. last.Samples, .. block.Samples] };
            }
            else
            {
                blocks.Add(block);
            }
        }
        return blocks.Count > 0 ? [.. blocks[..^1], blocks[^1] with { EndsFile = true }] : throw new InputException(Name, "changed while it was being read");
    }

    private SampleBlock ToSamples(StrongMotionBlock block)
    {
        var header = block.Header;
        var channel = new Channel(header.ChannelId, header.Quantity)
        {
            Station = header.Station,
            Orientation = header.Orientation,
            Location = header.Location,
        };
        var rateHz = block.TimesS is { } times ? (times.Length - 1) / (times[^1] - times[0]) : Math.Round(1 / header.IntervalS!.Value, 9);
        return new([channel], StartS + (block.TimesS?[0] ?? 0), rateHz, [block.Samples])
        {
            TimesS = block.TimesS?.Select(time => StartS + time).ToArray(),
            TimeQuality = TimeQuality,
            File = new FileOrigin(Name, IsEarthquake: true),
        };
    }

    /// <summary>Acceleration, then corrected data, then the set with more channels: the structure's rather than the free field's.</summary>
    private static StrongMotionHeader Best(IEnumerable<StrongMotionHeader> versions, List<StrongMotionHeader> all, Action<string> warn)
    {
        var ranked = versions
            .OrderByDescending(header => header.Quantity == Quantity.Acceleration)
            .ThenByDescending(header => header.Stage)
            .ThenByDescending(header => all.Count(other => other.File.Container == header.File.Container))
            .ToList();
        var best = ranked[0];
        var rival = ranked.Find(other => (other.Stage, other.Quantity, other.Station) == (best.Stage, best.Quantity, best.Station)
            && (other.Count, other.StatedPeak, other.Orientation) != (best.Count, best.StatedPeak, best.Orientation));
        if (rival is not null)
        {
            warn($"channel {best.ChannelId} comes twice with different data: {best.File.Name} is used, and {rival.File.Name} is left out");
        }
        return best;
    }

    /// <summary>The innermost archive that holds all the members.</summary>
    private static string CommonArchive(List<string> members)
    {
        var shared = members.Min(member => member.AsSpan().CommonPrefixLength(members[0]));
        return members[0][..members[0].LastIndexOf('!', shared - 1)];
    }
}
