using System.IO.Hashing;
using System.Text;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Storage.Database;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Analyses each window exactly once: its results, the stages' state and the note that it is done are stored together.</summary>
internal sealed class WindowLane(PipelineContext context, EarthquakeMemory earthquakes, LoadStage loads)
{
    private const int MostTemperatures = 10000;
    private readonly HashSet<string> temperatures = [];
    private WindowAnalysis analysis = new(context);
    private double latestEndS = LatestWindow.Load(context.Store)?.EndS ?? double.NegativeInfinity;

    /// <summary>Raised once a window is stored, with its modes.</summary>
    public event Action<WindowRecord, IReadOnlyList<TrackedMode>>? Stored;

    /// <summary>Windows that the store already held.</summary>
    public long Repeated { get; private set; }

    /// <summary>Learns which environment channels are temperatures, which a window no longer says.</summary>
    public void Note(IReadOnlyList<Channel> channels)
    {
        for (var i = 0; i < channels.Count; i++)
        {
            if (channels[i].Quantity == Quantity.Temperature && temperatures.Count < MostTemperatures)
            {
                temperatures.Add(channels[i].Id);
            }
        }
    }

    /// <param name="isEvent">True for a whole earthquake record.</param>
    public void Process(Window window, bool isEvent = false)
    {
        var store = context.Store;
        var record = new WindowRecord(window.StartS, window.EndS, ChannelKey(window.Data), WindowOutcome.Analysed);
        if (store.Windows.IsDone(record.StartS, record.EndS, record.ChannelKey))
        {
            Repeated++;
            return;
        }

        analysis.HonourBaselineRequest(window.StartS);
        var phase = isEvent ? WindowPhase.Shaking : earthquakes.PhaseOf(window);
        var result = TryAnalyse(window, phase, ref record);
        var modes = result.Latest?.Modes ?? [];
        result.Points.AddRange(phase == WindowPhase.Shaking ? [] : loads.PointsOf(window, modes));
        context.Commit(result.Points, result.Findings, () =>
        {
            store.Windows.Record(record);
            analysis.Save(store);
            if (phase != WindowPhase.Shaking && result.Latest is not null)
            {
                earthquakes.Observe(window, modes);
            }
            if (result.Latest is { } latest && (latest.EndS >= latestEndS || latestEndS > context.Clock.NowS()))
            {
                store.Save(LatestWindow.Key, LatestWindow.Version, latest);
                latestEndS = latest.EndS;
            }
        });
        if (record.Reason is not null)
        {
            context.Warn($"{window.Data.File?.Name ?? "the window"} ending {UtcTime.Format(window.EndS)} was not analysed: {record.Reason}");
        }
        Stored?.Invoke(record, phase == WindowPhase.Shaking ? [] : modes);
    }

    private WindowResult TryAnalyse(Window window, WindowPhase phase, ref WindowRecord record)
    {
        try
        {
            var result = analysis.Analyse(window, phase, temperatures);
            record = result.Skipped is null ? record : record with { Outcome = WindowOutcome.Skipped, Reason = result.Skipped };
            return result;
        }
        catch (Exception e) when (PipelineContext.CostsOnlyThisWork(e))
        {
            context.Log.LogDebug(e, "The analysis of a window failed");
            // A stage may have been left halfway, so all go back to what was stored with the last window.
            analysis = new(context);
            record = record with { Outcome = WindowOutcome.Failed, Reason = $"the analysis failed: {e.Message}" };
            return new();
        }
    }

    // A logger's card that comes late covers a stretch that other sensors have covered, and is still a window of its own.
    private static string ChannelKey(SampleBlock data) =>
        Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(string.Join('\n', data.Channels.Select(channel => channel.Id).Order()))));
}
