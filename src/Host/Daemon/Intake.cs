namespace BridgeMonitor.Host.Daemon;

/// <summary>The door that every source delivers through. It stamps arrivals and counts what passes.</summary>
internal sealed class Intake(ISampleSink journal, TimeProvider clock) : ISampleSink
{
    private const double FirstTickS = 10;
    private const double RarestTickS = 300;
    private long samples;
    private long setAside;
    private long lastLiveTimestamp;
    private double lastTickSilenceS;

    public long Samples => Interlocked.Read(ref samples);

    public long SetAsideCount => Interlocked.Read(ref setAside);

    /// <summary>When samples last came, by the gateway's clock. Null if none have since the start.</summary>
    public double? LastArrivalS { get; private set; }

    public ValueTask<Task> WriteAsync(SampleBlock block, CancellationToken stop)
    {
        Interlocked.Add(ref samples, (long)block.Length * block.Channels.Count);
        var nowS = clock.NowS();
        LastArrivalS = nowS;
        if (block.File is null)
        {
            (lastLiveTimestamp, lastTickSilenceS) = (clock.GetTimestamp(), 0);
        }
        return journal.WriteAsync(block.ArrivalS is null ? block with { ArrivalS = nowS } : block, stop);
    }

    /// <summary>
    /// While the live sensors are silent, journals an empty block, ever more rarely. The analysis has no clock of its own,
    /// so this is how it learns that they have stopped, and a restart learns it in the same place.
    /// </summary>
    public async Task TickAsync(CancellationToken stop)
    {
        lastLiveTimestamp = lastLiveTimestamp == 0 ? clock.GetTimestamp() : lastLiveTimestamp;
        var silenceS = clock.GetElapsedTime(lastLiveTimestamp).TotalSeconds;
        if (silenceS - lastTickSilenceS >= Math.Clamp(lastTickSilenceS / 4, FirstTickS, RarestTickS))
        {
            lastTickSilenceS = silenceS;
            var nowS = clock.NowS();
            _ = await journal.WriteAsync(new SampleBlock([], nowS, 0, []) { ArrivalS = nowS }, stop);
        }
    }

    public void SetAside(string origin, ReadOnlySpan<byte> content, string reason)
    {
        Interlocked.Increment(ref setAside);
        journal.SetAside(origin, content, reason);
    }

    public void SetAsideFile(string path, string reason)
    {
        Interlocked.Increment(ref setAside);
        journal.SetAsideFile(path, reason);
    }
}
