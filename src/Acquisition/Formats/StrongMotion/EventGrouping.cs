namespace BridgeMonitor.Acquisition.Formats.StrongMotion;

/// <summary>Sorts channels into earthquakes by what their headers say, as neither file names nor recorders' clocks can be trusted alone.</summary>
internal static class EventGrouping
{
    /// <summary>Recorders of one station have been seen 47 minutes apart on one earthquake.</summary>
    private const double LargestClockErrorS = 7200;

    public static List<List<StrongMotionHeader>> Group(IEnumerable<StrongMotionHeader> headers) =>
    [
        .. headers
            // COSMOS puts the network before the station's number, and CSMIP does not.
            .GroupBy(header => header.Station[(header.Station.IndexOf('-') + 1)..])
            .SelectMany(station => JoinRecorders(Overlapping(station))),
    ];

    /// <summary>Channels recorded at the same time, in whatever file.</summary>
    private static List<List<StrongMotionHeader>> Overlapping(IEnumerable<StrongMotionHeader> station)
    {
        var groups = new List<List<StrongMotionHeader>>();
        foreach (var header in station.OrderBy(header => header.Start.TimeS))
        {
            if (groups.Count == 0 || !SameShaking(groups[^1][0], header))
            {
                groups.Add([]);
            }
            groups[^1].Add(header);
        }
        return groups;
    }

    /// <summary>An aftershock's record can begin before the main shock's ends, so they must overlap by half.</summary>
    private static bool SameShaking(StrongMotionHeader first, StrongMotionHeader later) => first.Start.Quality == TimeQuality.Absent
        ? later.Start.Quality == TimeQuality.Absent && first.File.Container == later.File.Container && first.Title == later.Title
        : later.Start.TimeS - first.Start.TimeS <= first.DurationS / 2;

    /// <summary>Joins groups that lie together and share no channel, the nearest in time first.</summary>
    private static List<List<StrongMotionHeader>> JoinRecorders(List<List<StrongMotionHeader>> groups)
    {
        var pairs = new List<(int Earlier, int Later, double ApartS)>();
        for (var i = 0; i < groups.Count; i++)
        {
            for (var j = i + 1; j < groups.Count && groups[j][0].Start.TimeS - groups[i][0].Start.TimeS is var apartS and <= LargestClockErrorS; j++)
            {
                pairs.Add((i, j, apartS));
            }
        }
        var owner = Enumerable.Range(0, groups.Count).ToArray();
        foreach (var pair in pairs.OrderBy(pair => pair.ApartS))
        {
            var (keep, drop) = (owner[pair.Earlier], owner[pair.Later]);
            if (Share(groups[keep], groups[drop], header => header.File.Container) && !Share(groups[keep], groups[drop], header => header.ChannelId))
            {
                groups[keep].AddRange(groups[drop]);
                groups[drop].Clear();
                owner.AsSpan().Replace(drop, keep);
            }
        }
        return groups.FindAll(group => group.Count > 0);
    }

    private static bool Share(List<StrongMotionHeader> a, List<StrongMotionHeader> b, Func<StrongMotionHeader, string> key) =>
        a.Select(key).Intersect(b.Select(key)).Any();
}
