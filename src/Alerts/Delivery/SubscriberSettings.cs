using System.ComponentModel;

namespace BridgeMonitor.Alerts.Delivery;

/// <summary>One entry of <c>alerts.subscribers</c>. Its <c>type</c> picks the subclass.</summary>
internal abstract record SubscriberSettings
{
    [Description("Names the subscriber and its queue. Left out, it is made from the type and the address. Alerts that wait under an old name are not sent.")]
    public string? Name { get; init; }

    [Description("The kinds of alert that it receives. Left out, all.")]
    public IReadOnlyList<AlertKind> Kinds { get; init; } = [];

    [Description("The lowest severity that it receives.")]
    public AlertSeverity MinSeverity { get; init; } = AlertSeverity.Info;

    [Description("Receives only the alerts that nobody acknowledged after they were repeated.")]
    public bool SecondContact { get; init; }

    /// <summary>The name of its queue in the outbox.</summary>
    public string Destination => Name is null ? DefaultName : $"subscriber {Name}";

    /// <summary>Holds no secret, since operators see it.</summary>
    protected abstract string DefaultName { get; }

    public abstract IAlertSender CreateSender(string site, TimeProvider clock);

    public bool Wants(Alert alert) =>
        (Kinds.Count == 0 || Kinds.Contains(alert.Kind)) && alert.Severity >= MinSeverity && (alert.SecondContact || !SecondContact);
}
