namespace BridgeMonitor.Core.Persistence;

/// <summary>Every alert, in its latest state.</summary>
internal interface IAlertStore
{
    /// <summary>In the order raised.</summary>
    IReadOnlyList<Alert> List(bool openOnly);

    Alert? Find(string id);

    /// <summary>Adds the alert, or replaces the one with its id.</summary>
    void Save(Alert alert);
}
