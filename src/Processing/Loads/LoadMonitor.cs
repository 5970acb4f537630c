using BridgeMonitor.Processing.Loads.Filtering;
using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Loads;

/// <summary>Keeps a model tuned to the tracked modes, starts a filter for each stream, and turns their estimates into each window's trends.</summary>
/// <param name="memoryS">How far a stream can be ahead of the start of a window that is still to come.</param>
internal sealed class LoadMonitor(ModalModel model, LoadSettings settings, FootbridgeSettings footbridge, double memoryS)
{
    // A stream is a packet or so past a window's end when that window comes. With this delay the size of the packets changes nothing.
    private const double RetuneDelayS = 5;

    private readonly ModalModel stated = model;
    private ModalModel tuned = model;

    /// <summary>Why the channels last seen give no loads, or null if they do.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>A filter for the stream that begins with this block; null if its channels give no loads.</summary>
    public LiveLoadFilter? Start(SampleBlock first) => ModelFor(first) is { } problem ? new(problem, first, memoryS) : null;

    /// <summary>The trends of a window. The streams go on with its modes.</summary>
    public List<TrendPoint> Observe(Window window, IEnumerable<Mode> modes, IEnumerable<LiveLoadFilter> streams)
    {
        var data = window.Data;
        tuned = settings.Retune ? ModeTuning.Apply(stated, tuned, modes, window.ShapesReliable) : tuned;
        var own = streams.Where(stream => stream.Reaches(window.EndS) && stream.Model.Modal.Sensors.Any(sensor => data.IndexOf(sensor.Name) >= 0)).ToList();
        own.ForEach(stream => stream.Retune(stream.Model.TunedTo(tuned), data, window.EndS + RetuneDelayS));

        // Until its first retuning a stream knows the noise from a few seconds only, and perhaps no tracked mode. Such a window is estimated by itself.
        var live = own.Find(stream => stream.Covers(data) && stream.FirstRetunedS <= window.StartS + RetuneDelayS + 1)?.Between(window.StartS, window.EndS);
        var estimate = live ?? (ModelFor(data) is { } problem ? LoadSmoother.Estimate(problem, data) : null);
        return estimate is null ? [] : [.. LoadTrends.Of(estimate, window.EndS, stated, footbridge)];
    }

    private LoadModel? ModelFor(SampleBlock data)
    {
        var read = stated.Sensors.Where(sensor => data.Channels.Any(channel => LoadModel.Reads(sensor, channel))).Select(sensor => sensor.Name).ToHashSet();
        var problem = LoadModel.Select(stated, settings, read.Contains, data.RateHz, fitToSensors: true);
        Obstacle = LoadConditions.Problems(problem) is [var first, ..] ? first : null;
        return Obstacle is null ? problem.TunedTo(tuned) : null;
    }
}
