namespace BridgeMonitor.Core.Persistence;

/// <summary>Small named documents that outlive the process, such as tracks and baselines. Kept as JSON with a version.</summary>
internal interface IStateStore
{
    /// <summary>Null where nothing is stored. A document newer than <paramref name="version"/> is refused.</summary>
    T? Load<T>(string key, int version)
        where T : class;

    void Save<T>(string key, int version, T state)
        where T : class;

    /// <summary>Makes every write inside <paramref name="work"/>, to any part of the store, land together or not at all. May nest.</summary>
    void Atomically(Action work);
}
