namespace BridgeMonitor.Alerts.Delivery;

/// <summary>One way of reaching a subscriber. It throws when it cannot, in words that hold no secret.</summary>
internal interface IAlertSender : IAsyncDisposable
{
    /// <summary>Completes once the subscriber's server has accepted the alert.</summary>
    Task SendAsync(Alert alert, CancellationToken stop);

    /// <summary>
    /// Called all the while by the daemon, for a sender that keeps a connection. True where the subscriber is known to be in reach.
    /// </summary>
    Task<bool> KeepInTouchAsync(CancellationToken stop) => Task.FromResult(false);
}

/// <summary>The subscriber will never take this message, so it must not hold up those behind it.</summary>
internal sealed class MessageRefusedException(string message) : IOException(message);
