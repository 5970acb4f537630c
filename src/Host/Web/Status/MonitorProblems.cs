using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Web.Status;

/// <summary>Puts what is wrong with the monitor itself into sentences.</summary>
internal static class MonitorProblems
{
    private const double NotableLagS = 120;
    private const double RecentS = 86400;
    private const int RecentWindows = 20;

    public static IEnumerable<string> Of(Gateway gateway, double nowS)
    {
        var store = gateway.Context.Store;
        foreach (var problem in gateway.IntakeProblems())
        {
            yield return Sentence($"No data can come in through {problem}");
        }
        if (gateway.Analysis.Problem is { } stopped)
        {
            yield return Sentence($"The analysis has stopped, and the samples wait: {stopped}");
        }
        if (gateway.Analysis.LagS >= NotableLagS)
        {
            yield return $"The analysis is {gateway.Analysis.LagS / 60:0} minutes behind the data, so alerts come late.";
        }
        if (store.Windows.Recent(RecentWindows).Where(window => window.Outcome == WindowOutcome.Failed).ToList() is [var newest, ..] failed)
        {
            yield return Sentence($"{failed.Count} of the latest windows failed. In the newest, {newest.Reason}");
        }
        foreach (var courier in gateway.Couriers)
        {
            if (courier.Problem is { } problem)
            {
                var waiting = store.Outbox.Backlog(courier.Destination).Count;
                yield return Sentence($"Delivery to {courier.Destination} fails: {problem}") + $" Waiting to be sent: {waiting}.";
            }
        }
        if (store.Outbox.Refused(1) is [var refused] && nowS - refused.TimeS < RecentS)
        {
            yield return Sentence($"{refused.Destination} has refused an item ({store.Outbox.RefusedCount()} in all): {refused.Reason}");
        }
        if (gateway.Folder.SetAside.List(1) is [var unreadable] && nowS - unreadable.TimeS < RecentS)
        {
            yield return Sentence($"Unreadable input was set aside ({gateway.Folder.SetAside.Count} in all): {unreadable.Reason}");
        }
    }

    private static string Sentence(string text) => $"{text.TrimEnd('.', ' ', '\n')}.";
}
