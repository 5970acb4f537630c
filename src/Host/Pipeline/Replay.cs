using System.Threading.Channels;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Takes recorded blocks through the pipeline, reading ahead on a second thread, and tallies what came of them.</summary>
internal sealed class Replay(PipelineContext context)
{
    private const int BlocksAhead = 8;
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    public long Blocks { get; private set; }

    public long Analysed { get; private set; }

    /// <summary>Windows that the data folder already held.</summary>
    public long Repeated { get; private set; }

    public List<WindowRecord> NotAnalysed { get; } = [];

    public List<string> EventIds { get; } = [];

    public async Task RunAsync(IEnumerable<SampleBlock> blocks, Action<string> progress, CancellationToken stop)
    {
        var queue = System.Threading.Channels.Channel.CreateBounded<SampleBlock>(BlocksAhead);
        var reading = Task.Run(() => ReadAsync(blocks, queue.Writer, stop), stop);
        var pipeline = new MonitorPipeline(context, resumable: false);
        var shown = context.Clock.GetTimestamp();
        pipeline.Events.Reported += report => EventIds.Add(report.Id);
        pipeline.Windows.Stored += (window, _) =>
        {
            Tally(window);
            if (context.Clock.GetElapsedTime(shown) >= ProgressInterval)
            {
                shown = context.Clock.GetTimestamp();
                progress($"{Analysed} windows analysed, up to {UtcTime.Format(Math.Round(window.EndS))}");
            }
        };
        await foreach (var block in queue.Reader.ReadAllAsync(stop))
        {
            Blocks++;
            pipeline.Push(block);
        }
        await reading;
        pipeline.Flush();
        if (context.Assessments.Waiting.Count is > 0 and var waiting)
        {
            progress($"Fitting the model to {waiting} of the earthquakes");
            new AssessmentWorker(context).Drain(new() { CancellationToken = stop });
        }
        Repeated = pipeline.Windows.Repeated;
    }

    private void Tally(WindowRecord window)
    {
        if (window.Outcome == WindowOutcome.Analysed)
        {
            Analysed++;
        }
        else
        {
            NotAnalysed.Add(window);
        }
    }

    private async Task ReadAsync(IEnumerable<SampleBlock> blocks, ChannelWriter<SampleBlock> queue, CancellationToken stop)
    {
        try
        {
            // The time of reading is how the aligner tells a file that is dated in the future.
            var nowS = context.Clock.NowS();
            foreach (var block in blocks)
            {
                await queue.WriteAsync(block.ArrivalS is null ? block with { ArrivalS = nowS } : block, stop);
            }
        }
        finally
        {
            queue.Complete();
        }
    }
}
