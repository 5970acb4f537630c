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
        var (store, settings) = (context.Store, context.Settings.Earthquake.WithGround(context.Model));
        var report = Analyse(record, settings);
        // A record's channels can arrive in several files, and the fuller report then replaces the first.
        if (store.Events.Find(report.Id)?.ChannelCount >= report.Channels.Count)
        {
            return;
        }
        report = report with { AwaitsModel = context.Model is { Supports.Count: > 0 } && report.RecordedStructure };
        store.Atomically(() =>
        {
            context.Commit(report.Points(), [report.ToFinding(settings)], () => StoredReports.Save(store, report, record));
            earthquakes.Observe(report);
            if (report.AwaitsModel)
            {
                context.Assessments.Add(report.Id);
            }
        });
        Reported?.Invoke(report);
    }

    private EventReport Analyse(SampleBlock record, EarthquakeSettings settings)
    {
        try
        {
            return context.Stages.Time("event", () => EventAnalysis.Analyse(record, settings));
        }
        catch (Exception e) when (PipelineContext.CostsOnlyThisWork(e))
        {
            context.Stages.CountFailure("event");
            context.Log.LogDebug(e, "The analysis of an event failed");
            context.Warn($"{record.File?.Name ?? "the earthquake"} at {UtcTime.Format(record.StartS)} could not be analysed, but its record is kept: {e.Message}");
            return EventAnalysis.Blank(record) with { Problem = e.Message };
        }
    }
}
