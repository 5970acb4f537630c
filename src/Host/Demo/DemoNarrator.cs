using BridgeMonitor.Host.Daemon;

namespace BridgeMonitor.Host.Demo;

/// <summary>Says what the demo simulates, and then what the monitor makes of it.</summary>
internal sealed class DemoNarrator(DemoBridge bridge, Action<string> say, bool endsAtAlert)
{
    private readonly Dictionary<string, Alert> alerts = [];
    private readonly Lock gate = new();

    public string? Page { get; private set; }

    /// <summary>Each alert once, in its latest state.</summary>
    public IReadOnlyCollection<Alert> Alerts => alerts.Values;

    public void Follow(Gateway gateway, string page, Action end)
    {
        Page = page;
        say($"""
            This bridge is SIMULATED: two spans on three supports, five accelerometers and a thermometer.
            The page is at {page}

            Five days of weather and traffic now pass through the monitor, which learns from the first {DemoBridge.LearningHours / 24}.
            At {UtcTime.ToDate(bridge.LossAtS):d MMMM HH:mm} UTC the simulation takes {100 * DemoBridge.Loss:F0}% of the stiffness from one support. The monitor is not told.

            """);
        gateway.Context.AlertChanged += alert =>
        {
            lock (gate)
            {
                var isNew = !alerts.ContainsKey(alert.Id);
                alerts[alert.Id] = alert;
                if (isNew)
                {
                    Announce(alert, end);
                }
            }
        };
    }

    private void Announce(Alert alert, Action end)
    {
        say($"ALERT {Json.Word(alert.Kind)}{(alert.Parameter is null ? "" : $" {alert.Parameter}")}, {Json.Word(alert.Severity)}: {alert.Message}");
        if (alert.Kind != AlertKind.StiffnessChange)
        {
            return;
        }
        say($"It came {(UtcTime.ToSeconds(alert.Time) - bridge.LossAtS) / 3600:F0} simulated hours after the loss.");
        if (endsAtAlert)
        {
            end();
        }
        else
        {
            say($"The simulation goes on at {Page} until you press Ctrl+C.");
        }
    }
}
