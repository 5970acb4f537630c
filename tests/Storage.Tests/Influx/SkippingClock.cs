namespace BridgeMonitor.Storage.Tests.Influx;

/// <summary>Notes each pause that is asked for, and cuts it short.</summary>
internal sealed class SkippingClock : TimeProvider
{
    public List<double> PausesS { get; } = [];

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        PausesS.Add(dueTime.TotalSeconds);
        return base.CreateTimer(callback, state, TimeSpan.FromMilliseconds(10), period);
    }
}
