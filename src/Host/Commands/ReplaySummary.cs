using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Commands;

/// <summary>What <c>replay</c> prints at its end.</summary>
internal static class ReplaySummary
{
    public static void Print(Replay replay, Store store, IReadOnlyList<string> unreadable, Output output)
    {
        var alerts = store.Alerts.List(openOnly: false);
        var latest = LatestWindow.Load(store);
        var baseline = ChangeDetector.Load(store)?.Register?.Status;
        var events = replay.EventIds.Select(id => StoredReports.Find(store, id)!).ToList();
        output.Document(new
        {
            Windows = replay.Analysed,
            Alerts = alerts,
            WindowsAlreadyStored = replay.Repeated,
            NotAnalysed = replay.NotAnalysed.Select(window => new { Start = UtcTime.ToDate(window.StartS), End = UtcTime.ToDate(window.EndS), window.Reason }),
            Unreadable = unreadable,
            Baseline = baseline,
            LastWindow = latest is null ? null : new { End = UtcTime.ToDate(latest.EndS), Modes = latest.Modes.ToDictionary(mode => mode.Name, mode => mode.Mode), latest.Parameters },
            Clocks = ClockTable.Rows(latest?.Clocks ?? []),
            Events = events.Select(report => new { report.Id, report.Start, report.Source, report.RecordedStructure, Summary = report.Summary(), report.Comparisons }),
        });

        if (latest is { Modes.Count: > 0 })
        {
            output.Table(["Mode (last window)", "Frequency (Hz)", "Damping (%)"], latest.Modes.Select(tracked => (string[])
                [tracked.Name, $"{tracked.Mode.FrequencyHz:G5} ± {tracked.Mode.FrequencyStdHz:G2}", $"{100 * tracked.Mode.DampingRatio:F2} ± {100 * tracked.Mode.DampingStd:F2}"]));
        }
        ClockTable.Print(latest?.Clocks ?? [], output);
        if (alerts.Count > 0)
        {
            output.Table(["Raised", "Kind", "State", "Message"], alerts.Select(alert => (string[])
                [$"{alert.Time:yyyy-MM-dd HH:mm:ss}", Json.Word(alert.Kind), Json.Word(alert.State), alert.Message]));
        }
        output.Line($"{replay.Analysed} window(s) analysed, {replay.NotAnalysed.Count} not; {events.Count} earthquake(s); {alerts.Count} alert(s). {baseline?.Text}");
        if (replay.Repeated > 0)
        {
            output.Line($"{replay.Repeated} window(s) were already in the data folder. To analyse them again, give --data a new folder.");
        }
        else if (replay.Analysed + replay.NotAnalysed.Count == 0)
        {
            output.Line("No stretch of the data is as long as one window. Give a shorter --window.");
        }
    }
}
