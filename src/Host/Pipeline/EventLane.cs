using BridgeMonitor.Processing.Seismic;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Gives each earthquake its report, once, and keeps its raw record.</summary>
internal sealed class EventLane(PipelineContext context, EarthquakeMemory earthquakes)
{
    /// <summary>Raised once a report is stored.</summary>
    public event Action<EventReport>? Reported;

    public void Process(SampleBlock record)
    {
        var (store, settings) = (context.Store, context.Settings.Earthquake);
        if (TryAnalyse(record) is not { } report || store.Events.Find(report.Id) is not null)
        {
            return;
        }
        store.Atomically(() =>
        {
            context.Commit(report.Points(), [report.ToFinding(settings)], () => StoredReports.Save(store, report, record));
            earthquakes.Observe(report);
        });
        Reported?.Invoke(report);
    }

    private EventReport? TryAnalyse(SampleBlock record)
    {
        try
        {
            return context.Stages.Time("event", () => EventAnalysis.Analyse(record, context.Settings.Earthquake));
        }
        catch (Exception e) when (PipelineContext.CostsOnlyThisWork(e))
        {
            context.Log.LogDebug(e, "The analysis of an event failed");
            context.Warn($"{record.File?.Name ?? "the earthquake"} at {UtcTime.Format(record.StartS)} has no report: {e.Message}");
            return null;
        }
    }
}
