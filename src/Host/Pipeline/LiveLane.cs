using BridgeMonitor.Processing.Seismic;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>The stages that see every aligned block of one timeline.</summary>
/// <param name="onSignal">Told when shaking begins, and given its record when it ends.</param>
internal sealed class LiveLane(PipelineContext context, Action<TriggerSignal> onSignal)
{
    private readonly EarthquakeTrigger trigger = new(context.Settings.Earthquake.WithGround(context.Model));

    /// <summary>True while an event is being recorded, which lives in memory until it ends.</summary>
    public bool IsShaking { get; private set; }

    public void Push(SampleBlock block) => Pass(context.Stages.Time("trigger", () => trigger.Push(block)));

    /// <summary>The data has ended or broken off.</summary>
    public void Flush() => Pass(trigger.Flush());

    private void Pass(IReadOnlyList<TriggerSignal> signals)
    {
        foreach (var signal in signals)
        {
            IsShaking = signal.Record is null;
            onSignal(signal);
        }
    }
}
