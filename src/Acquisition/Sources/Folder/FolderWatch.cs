using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Sources.Folder;

/// <summary>A file that is due to be read.</summary>
/// <param name="QuietS">For how long it has been seen not to change.</param>
/// <param name="IsGrowing">True where it has not settled, and is read as far as it goes.</param>
internal sealed record DueFile(FolderEntry Entry, double QuietS, bool IsGrowing);

/// <summary>Decides from successive listings when files are due. It reads none of them.</summary>
internal sealed class FolderWatch(double settleS)
{
    /// <summary>A file that goes on changing for this many settling times is being written to, not copied.</summary>
    private const double FollowAfter = 5;

    /// <summary>For how many settling times files wait for others that are still arriving.</summary>
    private const double LongestHold = 60;

    private Dictionary<string, Sighting> sightings = [];

    /// <summary>Nothing is due while new files keep arriving, so that a set of logger cards goes in together.</summary>
    public List<DueFile> Due(IEnumerable<FolderEntry> listing, double nowS)
    {
        sightings = listing.ToDictionary(entry => entry.Path, entry => sightings.GetValueOrDefault(entry.Path) switch
        {
            null => new Sighting(entry, nowS, nowS),
            var same when same.Entry == entry => same,
            var changed => changed with
            {
                Entry = entry,
                ChangedS = nowS,
                BusySinceS = nowS - changed.ChangedS > 2 * settleS ? nowS : changed.BusySinceS,
                NotBeforeS = changed.IsFollowed ? changed.NextFollowS : 0,
            },
        });
        var waiting = sightings.Values.Where(file => nowS >= file.NotBeforeS).ToList();
        bool Settled(Sighting file) => nowS - file.ChangedS >= settleS;
        bool Arriving(Sighting file) => !Settled(file) && !file.IsFollowed && nowS - file.BusySinceS < FollowAfter * settleS;
        return waiting.Exists(Arriving) && !waiting.Exists(file => nowS - Math.Max(file.BusySinceS, file.NotBeforeS) >= LongestHold * settleS)
            ? []
            : [.. waiting.Where(file => !Arriving(file)).Select(file => new DueFile(file.Entry, nowS - file.ChangedS, !Settled(file)))];
    }

    /// <summary>Leaves a file alone until it changes, or until <paramref name="againS"/>.</summary>
    public void Defer(string path, double againS = double.PositiveInfinity) => sightings[path] = sightings[path] with { NotBeforeS = againS };

    /// <summary>Marks a file as one that grows, to be read again no sooner than <paramref name="nextS"/>.</summary>
    public void Follow(string path, double nextS) => sightings[path] = sightings[path] with { NextFollowS = nextS, IsFollowed = true };

    private sealed record Sighting(FolderEntry Entry, double ChangedS, double BusySinceS)
    {
        public double NotBeforeS { get; init; }

        public bool IsFollowed { get; init; }

        public double NextFollowS { get; init; }
    }
}
