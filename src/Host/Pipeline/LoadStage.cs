using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Cables;
using BridgeMonitor.Processing.Loads.Comfort;
using BridgeMonitor.Processing.Loads.Filtering;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Signals.Alignment;
using BridgeMonitor.Processing.Structures;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Loads, comfort and cables: it sees every aligned block, and adds their trends to each window. A fault in one of them costs nothing else.</summary>
internal sealed class LoadStage
{
    private const double LongestBlockS = 60;
    private readonly PipelineContext context;
    private readonly ComfortAlarm alarm;
    private readonly LoadMonitor? monitor;
    private readonly Dictionary<int, (LiveLoadFilter? Loads, ComfortMeter Comfort)> streams = [];
    private readonly HashSet<string> said = [];

    public LoadStage(PipelineContext context)
    {
        this.context = context;
        var site = context.Settings;
        alarm = new(site.Comfort);
        if (context.Model is { Sensors.Count: > 0 } model && (site.Loads ?? new()) is { Enabled: true } loads)
        {
            monitor = Try("loads", () => new LoadMonitor(ModalModel.From(model), loads, site.Footbridge, site.Window.Length + site.Window.Wait + LongestBlockS));
            foreach (var warning in site.Loads is null ? [] : Try("loads", () => LoadConditions.Of(model, loads).Warnings) ?? [])
            {
                SayOnce($"loads: {warning}");
            }
        }
    }

    /// <summary>Gives what the block says of comfort.</summary>
    public IEnumerable<Finding> Push(AlignedBlock block)
    {
        var data = block.Data;
        if (!streams.TryGetValue(block.Timeline, out var stream))
        {
            streams[block.Timeline] = stream = (Try("loads", () => monitor?.Start(data)), new(data, context.Settings.Comfort, context.Settings.Footbridge));
        }
        if (stream.Loads is { } filter && !Try("loads", () => Feed(filter, data)))
        {
            streams[block.Timeline] = stream with { Loads = null };
        }
        return [.. stream.Comfort.Push(data).Select(alarm.Observe).OfType<Finding>()];
    }

    public void End(int timeline) => streams.Remove(timeline);

    public void NoteShaking(TriggerSignal signal) => alarm.NoteShaking(signal.StartS, signal.EndS);

    /// <summary>The trends of a window with no earthquake in it.</summary>
    public IEnumerable<TrendPoint> PointsOf(Window window, IReadOnlyList<TrackedMode> tracked)
    {
        var (site, modes) = (context.Settings, tracked.Select(mode => mode.Mode).ToList());
        var loads = monitor is null ? null : Try("loads", () => monitor.Observe(window, modes, streams.Values.Select(stream => stream.Loads).OfType<LiveLoadFilter>()));
        if (loads is [] && site.Loads is not null)
        {
            SayOnce($"no loads are estimated: {monitor!.Obstacle ?? LoadConditions.NoEstimate}");
        }
        var comfort = Try("comfort", () => ComfortLevel.Of(window.Data, site.Comfort, site.Footbridge).Select(level => level.ToPoint(window.EndS)).ToList());
        var cables = site.Cables.Where(cable => cable.Channels.Any(id => window.Data.IndexOf(id) >= 0))
            .Select(cable => Try("cables", () => CableTension.Of(cable, modes).ToPoint(cable.Name, window.EndS)));
        return [.. loads ?? [], .. comfort ?? [], .. cables.OfType<TrendPoint>()];
    }

    private static bool Feed(LiveLoadFilter filter, SampleBlock data)
    {
        filter.Push(data);
        return true;
    }

    private T? Try<T>(string stage, Func<T> work)
    {
        try
        {
            return context.Stages.Time(stage, work);
        }
        catch (Exception e) when (PipelineContext.CostsOnlyThisWork(e))
        {
            context.Log.LogDebug(e, "The stage {Stage} failed", stage);
            SayOnce($"{stage} could not be estimated: {e.Message}");
            return default;
        }
    }

    private void SayOnce(string warning)
    {
        if (said.Count < 100 && said.Add(warning))
        {
            context.Warn(warning);
        }
    }
}
