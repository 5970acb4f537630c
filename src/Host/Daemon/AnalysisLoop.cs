using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Storage.Journaling;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Daemon;

/// <summary>Feeds the journal to the pipeline. Under overload it falls behind, which shows as lag and holds up no source.</summary>
internal sealed class AnalysisLoop(PipelineContext context, Journal journal)
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ReleaseInterval = TimeSpan.FromSeconds(5);
    private readonly Lock gate = new();

    // Made at once, so that state from a newer version stops the daemon before anything starts.
    private MonitorPipeline pipeline = new(context, resumable: true);
    private long sequence;
    private long progressTimestamp = context.Clock.GetTimestamp();
    private double? arrivalS;
    private bool hasAnalysed;
    private long releaseTimestamp;

    /// <summary>Why the analysis stands still, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Blocks on disk that have yet to be analysed.</summary>
    public long BacklogBlocks => Math.Max(0, journal.DurableSequence - Math.Max(Interlocked.Read(ref sequence), pipeline.FirstSequence - 1));

    /// <summary>How long ago the block now being analysed arrived.</summary>
    public double LagS => BacklogBlocks > 0 && arrivalS is { } arrivedS ? Math.Max(0, context.Clock.NowS() - arrivedS) : 0;

    /// <summary>How long one block has been in hand.</summary>
    public TimeSpan Stalled => BacklogBlocks > 0 && Problem is null ? context.Clock.GetElapsedTime(Interlocked.Read(ref progressTimestamp)) : TimeSpan.Zero;

    /// <summary>Ends when the journal is complete and all of it is analysed, or on <paramref name="stop"/>.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        for (var first = true; ; first = false)
        {
            try
            {
                pipeline = first ? pipeline : new(context, resumable: true);
                await FollowAsync(stop);
                return;
            }
            catch (Exception e) when (!stop.IsCancellationRequested)
            {
                // Nothing was half stored, so this is no worse than a restart: take up the last checkpoint.
                Problem = e.Message;
                context.Log.LogError("The analysis waits, and tries again in {Seconds} s: {Problem}", RetryDelay.TotalSeconds, e.Message);
                await Task.Delay(RetryDelay, context.Clock, stop);
            }
        }
    }

    /// <summary>Ends the alerts of earthquakes that no data has followed. It waits for nothing: the next call will do.</summary>
    public void ExpireEarthquakes()
    {
        if (BacklogBlocks == 0 && gate.TryEnter())
        {
            try
            {
                pipeline.Earthquakes.Expire(context.Clock.NowS());
            }
            finally
            {
                gate.Exit();
            }
        }
    }

    private async Task FollowAsync(CancellationToken stop)
    {
        pipeline.Windows.Stored += (window, modes) =>
        {
            (Problem, hasAnalysed) = (null, true);
            context.Log.LogInformation("Window ending {End}: {Outcome}, {Modes} modes", UtcTime.Format(window.EndS), Json.Word(window.Outcome), modes.Count);
        };
        await foreach (var block in journal.FollowAsync(pipeline.FirstSequence, stop))
        {
            stop.ThrowIfCancellationRequested();
            arrivalS = block.ArrivalS;
            Interlocked.Exchange(ref progressTimestamp, context.Clock.GetTimestamp());
            lock (gate)
            {
                pipeline.Push(block);
            }
            Problem = block.Sequence > sequence ? null : Problem;
            Interlocked.Exchange(ref sequence, block.Sequence);
            ReleaseMemory();
        }
    }

    // A window's scratch arrays are several times its size, and an idle collector would keep their pages until the next one.
    private void ReleaseMemory()
    {
        if (hasAnalysed && BacklogBlocks == 0 && context.Clock.GetElapsedTime(releaseTimestamp) >= ReleaseInterval)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            (hasAnalysed, releaseTimestamp) = (false, context.Clock.GetTimestamp());
        }
    }
}
