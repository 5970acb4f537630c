using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Processing.Tests.Baselines;

/// <summary>A detector and all that it has found.</summary>
internal sealed class Watch(int baselineWindows)
{
    public ChangeDetector Detector { get; private set; } = new(new BaselineSettings { Windows = baselineWindows });

    public List<Finding> Findings { get; } = [];

    public List<Finding> Changes => Findings.FindAll(finding => finding is { Kind: AlertKind.StiffnessChange, Active: true });

    public static double RowOf(double? timeS) => (timeS!.Value - SimulatedHistory.StartS) / 3600;

    public Watch Observe(IEnumerable<Observation> rows)
    {
        Findings.AddRange(rows.SelectMany(row => Detector.Observe(row).Findings));
        return this;
    }

    public void Restart(MemoryStore store)
    {
        Detector.Save(store);
        Detector = new ChangeDetector(new BaselineSettings { Windows = baselineWindows }, ChangeDetector.Load(store));
    }
}

/// <summary>Keeps documents as JSON, as the real store does, and counts what is written.</summary>
internal sealed class MemoryStore : IStateStore
{
    private readonly Dictionary<string, string> documents = [];

    public long CharactersWritten { get; set; }

    public T? Load<T>(string key, int version)
        where T : class => documents.TryGetValue(key, out var json) ? Json.Read<T>(json) : null;

    public void Save<T>(string key, int version, T state)
        where T : class => CharactersWritten += (documents[key] = Json.Write(state)).Length;

    public void Atomically(Action work) => work();
}
