using BridgeMonitor.Processing.Loads.Filtering;
using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Loads;

/// <summary>Keeps a model tuned to the tracked modes, starts a filter for each stream, and turns their estimates into each window's trends.</summary>
/// <param name="memoryS">How far a stream can be ahead of the start of a window that is still to come.</param>
internal sealed class LoadMonitor(ModalModel stated, LoadSettings settings, FootbridgeSettings footbridge, double memoryS)
{
    // A stream is a packet or so past a window's end when that window comes. With this delay the size of the packets changes nothing.
    private const double RetuneDelayS = 5;

    private ModalModel? tuned;
    private double firstTunedS = double.NegativeInfinity;

    /// <summary>Why the channels last seen give no loads, or null if they do.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>A filter for the stream that begins with this block; null if its channels give no loads.</summary>
    public LiveLoadFilter? Start(SampleBlock first) => ModelFor(first) is { } model ? new(model, first, memoryS) : null;

    /// <summary>The trends of a window. The streams go on with its modes.</summary>
    public List<TrendPoint> Observe(Window window, IEnumerable<Mode> modes, IEnumerable<LiveLoadFilter> streams)
    {
        var data = window.Data;
        if (settings.Retune && ModeTuning.Apply(stated, tuned ?? stated, modes, window.ShapesReliable) is { } retuned)
        {
            firstTunedS = tuned is null ? window.EndS : firstTunedS;
            tuned = retuned;
        }
        var own = streams.Where(stream => stream.Reaches(window.EndS) && stream.Model.Modal.Sensors.Any(sensor => data.IndexOf(sensor.Name) >= 0)).ToList();
        own.ForEach(stream => stream.Retune(stream.Model.TunedTo(tuned ?? stated), data, window.EndS + RetuneDelayS));

        // A window that no stream has run through with tracked modes, as after a start or a change of channels, is estimated by itself.
        var live = window.StartS >= firstTunedS ? own.Find(stream => stream.Covers(data))?.Between(window.StartS, window.EndS) : null;
        var estimate = live ?? (ModelFor(data) is { } model ? LoadSmoother.Estimate(model, data) : null);
        return estimate is null ? [] : [.. LoadTrends.Of(estimate, window.EndS, stated, footbridge)];
    }

    private LoadModel? ModelFor(SampleBlock data)
    {
        var read = stated.Sensors.Where(sensor => data.Channels.Any(channel => LoadModel.Reads(sensor, channel))).Select(sensor => sensor.Name).ToHashSet();
        var model = LoadModel.Select(stated, settings, read.Contains, data.RateHz, fitToSensors: true);
        Obstacle = LoadConditions.Problems(model) is [var first, ..] ? first : null;
        return Obstacle is null ? model.TunedTo(tuned ?? stated) : null;
    }
}
