using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace BridgeMonitor.Storage.Journaling;

/// <summary>Every block, on disk before its sender is told so. The analysis reads from here, so it can lag without holding up a source.</summary>
internal sealed class Journal : IAsyncDisposable
{
    private const int QueuedBlocks = 64;

    // Synchronous continuations wake the writer's thread directly, even when the analysis has the thread pool busy.
    private readonly Channel<Pending> queue = System.Threading.Channels.Channel.CreateBounded<Pending>(
        new BoundedChannelOptions(QueuedBlocks) { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly Action<string> warn;
    private readonly Task writing;
    private volatile Progress progress;
    private volatile string? problem;
    private long commits;

    private Journal(string folder, Action<string> warn, JournalOptions options, JournalTail tail)
    {
        Folder = folder;
        this.warn = warn;
        progress = new Progress(tail);
        writing = Task.Factory.StartNew(() => WriteGroups(options), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string Folder { get; }

    /// <summary>The last block that is on disk.</summary>
    public long DurableSequence => progress.Tail.Sequence;

    public int QueueDepth => queue.Reader.Count;

    /// <summary>Flushes since it was opened.</summary>
    public long Commits => Interlocked.Read(ref commits);

    /// <summary>Why the last write failed, or null.</summary>
    public string? Problem => problem;

    /// <summary>For the one process that has claimed the data folder.</summary>
    /// <param name="afterSequence">The last block already analysed. New blocks are numbered above it, even if the journal itself was lost.</param>
    public static Journal Open(string folder, Action<string> warn, long afterSequence = 0, JournalOptions? options = null)
    {
        Directory.CreateDirectory(folder);
        Disk.FlushFolder(Path.Combine(folder, ".."));
        var tail = SegmentWriter.Recover(folder, warn);
        return new Journal(folder, warn, options ?? new JournalOptions(), tail with { Sequence = Math.Max(tail.Sequence, afterSequence) });
    }

    /// <inheritdoc cref="ISampleSink.WriteAsync"/>
    public async ValueTask<Task> WriteAsync(SampleBlock block, CancellationToken stop)
    {
        var pending = new Pending(block, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        await queue.Writer.WriteAsync(pending, stop);
        return pending.Stored.Task;
    }

    /// <summary>The blocks from a sequence on, each as soon as it is on disk. Ends once the journal is complete and all is read.</summary>
    public async IAsyncEnumerable<SampleBlock> FollowAsync(long fromSequence, [EnumeratorCancellation] CancellationToken stop)
    {
        using var reader = new JournalReader(Folder, fromSequence, warn);
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            var seen = progress;
            if (reader.Next(seen.Tail) is { } block)
            {
                yield return block;
            }
            else if (!await seen.Advanced.Task.WaitAsync(stop))
            {
                yield break;
            }
        }
    }

    /// <summary>Takes no more blocks, and stores those that are queued.</summary>
    public Task CompleteAsync()
    {
        queue.Writer.TryComplete();
        return writing;
    }

    public async ValueTask DisposeAsync() => await CompleteAsync();

    private void WriteGroups(JournalOptions options)
    {
        using var writer = new SegmentWriter(Folder, options, progress.Tail);
        try
        {
            while (NextGroup() is { Count: > 0 } group)
            {
                Commit(writer, group);
            }
        }
        finally
        {
            queue.Writer.TryComplete();
            progress.Advanced.SetResult(false);
        }
    }

    private List<Pending> NextGroup()
    {
        var group = new List<Pending>();
        var lastFlushS = watch.Elapsed.TotalSeconds;
        double firstArrivalS = 0, deadlineS = double.PositiveInfinity;
        long samples = 0;
        while (samples < GroupCommit.MostSamples && (queue.Reader.Count > 0 || WaitForBlock(deadlineS)) && queue.Reader.TryRead(out var pending))
        {
            var nowS = watch.Elapsed.TotalSeconds;
            firstArrivalS = group.Count == 0 ? nowS : firstArrivalS;
            deadlineS = pending.Block.EndsFile ? nowS : GroupCommit.DeadlineS(lastFlushS, firstArrivalS, nowS);
            samples += 1 + (long)pending.Block.Length * pending.Block.Samples.Length;
            group.Add(pending);
        }
        return group;
    }

    private bool WaitForBlock(double deadlineS)
    {
        var remainingMs = double.IsFinite(deadlineS) ? (int)Math.Max(0, Math.Ceiling((deadlineS - watch.Elapsed.TotalSeconds) * 1000)) : Timeout.Infinite;
        var arrival = queue.Reader.WaitToReadAsync().AsTask();
        return arrival.Wait(remainingMs) && arrival.Result;
    }

    private void Commit(SegmentWriter writer, List<Pending> group)
    {
        try
        {
            writer.Append(group.ConvertAll(pending => pending.Block));
        }
        catch (Exception e)
        {
            // Whatever the cause, the senders must hear of it, and the next group must get its own try.
            var failure = new IOException($"samples cannot be written to the journal: {e.Message}", e);
            if (problem is null)
            {
                warn($"{failure.Message}. They are not acknowledged; writing resumes as soon as it can.");
            }
            problem = failure.Message;
            group.ForEach(pending => pending.Stored.SetException(failure));
            return;
        }
        problem = null;
        Interlocked.Increment(ref commits);
        var before = progress;
        progress = new Progress(writer.Tail);
        before.Advanced.SetResult(true);
        group.ForEach(pending => pending.Stored.SetResult());
    }

    private sealed record Pending(SampleBlock Block, TaskCompletionSource Stored);

    private sealed record Progress(JournalTail Tail)
    {
        /// <summary>True once there is a later tail; false if there never will be.</summary>
        public TaskCompletionSource<bool> Advanced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
