using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Acquisition.Sources;

/// <summary>A source that opens its connection again after any failure, for ever, and logs each new cause once.</summary>
internal abstract class ReconnectingSource(string name, SourceContext context) : ISource
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(250);

    // Short, because a sensor that does not buffer loses whatever it sends meanwhile.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private volatile string? problem = "not opened yet";
    private TimeSpan wait = FirstWait;

    public string Name => name;

    public bool IsOpen => problem is null;

    public string? Problem => problem;

    protected SourceContext Context => context;

    public async Task RunAsync(ISampleSink sink, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await DeliverAsync(sink, stop);
            }
            catch (Exception) when (stop.IsCancellationRequested)
            {
                break;
            }
            catch (Exception e)
            {
                if (problem != e.Message)
                {
                    Warn($"{e.Message.TrimEnd('.')}. Trying again until it works.");
                }
                problem = e.Message;
                await Task.Delay(wait, context.Clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                wait = wait * 2 < LongestWait ? wait * 2 : LongestWait;
            }
        }
        problem = "stopped";
    }

    /// <summary>Opens one connection and delivers from it. If it returns without an exception, it is called again at once.</summary>
    protected abstract Task DeliverAsync(ISampleSink sink, CancellationToken stop);

    protected void MarkOpen()
    {
        if (!IsOpen)
        {
            context.Log.LogInformation("{Source} is open", name);
        }
        problem = null;
        wait = FirstWait;
    }

    protected void Warn(string text) => context.Log.LogWarning("{Source}: {Warning}", name, text);
}
