using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Modal;

/// <param name="Named">How many names have been given. None is ever given twice.</param>
internal sealed record ModeTrackerState(IReadOnlyList<ModeTrack> Tracks, int Named)
{
    public const int Version = 1;
}

/// <summary>
/// Gives each mode a name, m1, m2 and so on, that it keeps from window to window. All the modes of a window are matched at once,
/// by shape and frequency, so names follow their shapes through a crossing. The first window's modes are named at once,
/// and a later newcomer when a second window confirms it.
/// </summary>
internal sealed class ModeTracker(ModeTrackerState? state = null)
{
    private const int WindowsToConfirm = 20;
    private const int MostTracks = 200;

    // Where two tracks fit a mode about equally, the one seen more often takes it.
    private const double NewcomerHandicap = 0.03;

    private readonly List<ModeTrack> tracks = [.. state?.Tracks ?? []];
    private int named = state?.Named ?? 0;

    public ModeTrackerState Save() => new([.. tracks], named);

    /// <summary>The named modes of one window, by rising frequency. Windows may come in any order of time.</summary>
    public IReadOnlyList<TrackedMode> Update(double timeS, IReadOnlyList<Mode> modes, bool shapesReliable = true)
    {
        var rising = modes.OrderBy(mode => mode.FrequencyHz).ToList();
        var matches = Match(timeS, rising, shapesReliable);
        var (known, isFirst) = (tracks.Count, named == 0);
        for (var t = 0; t < known; t++)
        {
            tracks[t] = tracks[t] with { Missed = tracks[t].Missed + 1 };
        }
        var tracked = new List<TrackedMode>();
        for (var m = 0; m < rising.Count; m++)
        {
            if (matches[m] >= known)
            {
                matches[m] = tracks.Count;
                tracks.Add(ModeTrack.Unseen);
            }
            var track = tracks[matches[m]].With(timeS, rising[m], shapesReliable);
            tracks[matches[m]] = track.Name is null && (isFirst || track.Seen > 1) ? track with { Name = $"m{++named}" } : track;
            if (tracks[matches[m]].Name is { } name)
            {
                tracked.Add(new(name, rising[m]));
            }
        }
        Forget();
        return tracked;
    }

    // The columns past the tracks stand for "a new mode". Squared distances keep modes in order when all move together.
    private int[] Match(double timeS, List<Mode> modes, bool shapesReliable)
    {
        var costs = modes.ConvertAll(mode => tracks.ConvertAll(track =>
            track.Distance(timeS, mode, shapesReliable) is < 1 and var distance ? distance * distance + NewcomerHandicap / track.Seen : 2));
        return Assignment.Solve(modes.Count, tracks.Count + modes.Count, (m, t) => t < tracks.Count ? costs[m][t] : 1 + NewcomerHandicap);
    }

    private void Forget()
    {
        tracks.RemoveAll(track => track.Name is null && track.Missed > WindowsToConfirm);
        while (tracks.Count > MostTracks)
        {
            tracks.Remove(tracks.MaxBy(track => (double)track.Missed / track.Seen)!);
        }
    }
}
