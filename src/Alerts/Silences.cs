using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Alerts;

/// <summary>A time of maintenance, by the gateway's clock, in which alerts are recorded but not sent.</summary>
/// <param name="Kinds">Empty for every kind but earthquakes, which no work on the bridge explains.</param>
internal sealed record Silence(int Id, DateTime From, DateTime Until, string By, string Reason, IReadOnlyList<AlertKind> Kinds)
{
    public bool Covers(AlertKind kind) => Kinds.Count == 0 ? kind != AlertKind.Earthquake : Kinds.Contains(kind);
}

/// <summary>The silences in force.</summary>
internal sealed class Silences(IStateStore state, TimeProvider clock)
{
    private const string Key = "alerts/silences";
    private const int Version = 1;
    private const double LongestS = 90 * 86400;

    public IReadOnlyList<Silence> Active() => Load().Silences;

    public Silence Add(double lengthS, string by, string reason, IReadOnlyList<AlertKind> kinds)
    {
        if (lengthS is not (> 0 and <= LongestS))
        {
            throw new InputException($"A silence must last more than no time and at most {LongestS / 86400} days, so that a forgotten one ends.");
        }
        var now = clock.GetUtcNow().UtcDateTime;
        Silence added = null!;
        state.Atomically(() =>
        {
            var stored = Load();
            added = new Silence(stored.LastId + 1, now, now.AddSeconds(lengthS), by, reason, kinds);
            state.Save(Key, Version, new Stored(added.Id, [.. stored.Silences, added]));
        });
        return added;
    }

    public void End(int id) => state.Atomically(() =>
    {
        var stored = Load();
        if (stored.Silences.All(silence => silence.Id != id))
        {
            throw new InputException($"No silence {id} is in force. `bridgemon alerts` lists those that are.");
        }
        state.Save(Key, Version, stored with { Silences = [.. stored.Silences.Where(silence => silence.Id != id)] });
    });

    private Stored Load()
    {
        var stored = state.Load<Stored>(Key, Version) ?? new Stored(0, []);
        var now = clock.GetUtcNow().UtcDateTime;
        return stored with { Silences = [.. stored.Silences.Where(silence => silence.Until > now)] };
    }

    private sealed record Stored(int LastId, IReadOnlyList<Silence> Silences);
}
