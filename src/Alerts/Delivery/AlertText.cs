namespace BridgeMonitor.Alerts.Delivery;

/// <summary>An alert as people read it in a chat or an e-mail.</summary>
internal static class AlertText
{
    /// <summary>The same for every delivery of one piece of news, so that a receiver can drop duplicates.</summary>
    public static string MessageId(Alert alert) => $"{alert.Id}-{alert.Revision}";

    public static string Subject(Alert alert)
    {
        var news = alert.State switch
        {
            AlertState.Cleared => "cleared",
            AlertState.Acknowledged => "acknowledged",
            _ when alert.Reminders > 0 || alert.SecondContact => $"{Json.Word(alert.Severity)}, still not acknowledged",
            _ => Json.Word(alert.Severity),
        };
        return $"{alert.Site}: {Json.Word(alert.Kind)} ({news})";
    }

    public static string Body(Alert alert)
    {
        string?[] lines =
        [
            alert.Message,
            $"Raised {alert.Time:yyyy-MM-dd HH:mm} UTC, with the id {alert.Id}.",
            alert.AcknowledgedBy is null ? null : $"Acknowledged by {alert.AcknowledgedBy} at {alert.AcknowledgedAt:yyyy-MM-dd HH:mm} UTC.",
            alert.Cleared is null ? null : $"Cleared {alert.Cleared:yyyy-MM-dd HH:mm} UTC. {alert.Resolution}".TrimEnd(),
            alert.State is AlertState.Raised or AlertState.Escalated && alert.Severity > AlertSeverity.Info
                ? $"Acknowledge it on the status page, or with `bridgemon alerts ack {alert.Id}`."
                : null,
        ];
        return string.Join('\n', lines.OfType<string>());
    }
}
