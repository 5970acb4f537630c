using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Alerts.Delivery;

/// <summary>Empties one subscriber's queue in order. An alert leaves it only after the subscriber has accepted it.</summary>
internal sealed class AlertCourier(string destination, IAlertSender sender, IOutbox outbox, TimeProvider clock, Action<string> warn) : ICourier
{
    // The queue is polled because another process may add to it.
    private const double PollS = 0.25;
    private const double LongestPauseS = 30;
    private volatile string? problem;

    public string Destination => destination;

    public string? Problem => problem;

    public async Task RunAsync(CancellationToken stop)
    {
        await using var owned = sender;
        try
        {
            for (var pauseS = PollS; ; await Task.Delay(TimeSpan.FromSeconds(pauseS), clock, stop))
            {
                pauseS = await TryDeliverAsync(stop) ? PollS : Math.Min(2 * pauseS, LongestPauseS);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // What is undelivered stays in the outbox.
        }
    }

    private async Task<bool> TryDeliverAsync(CancellationToken stop)
    {
        try
        {
            problem = await sender.KeepInTouchAsync(stop) ? null : problem;
            while (outbox.Peek(destination, 1) is [var item])
            {
                await DeliverAsync(item, stop);
            }
            return true;
        }
        catch (Exception e)
        {
            // Whatever went wrong, in a network library or in the store, the courier must live to try again.
            stop.ThrowIfCancellationRequested();
            if (problem != e.Message)
            {
                warn($"{destination}: {e.Message.TrimEnd('.')}. Its alerts wait in the outbox.");
            }
            problem = e.Message;
            return false;
        }
    }

    private async Task DeliverAsync(OutboxItem item, CancellationToken stop)
    {
        var alert = Json.Read<Alert>(item.Payload);
        try
        {
            await sender.SendAsync(alert, stop);
            outbox.Remove([item.Id]);
            problem = null;
        }
        catch (MessageRefusedException e)
        {
            outbox.SetAside(item.Id, e.Message);
            problem = $"alert {alert.Id} was refused and set aside: {e.Message}";
            warn($"{destination}: {problem}");
        }
    }
}
