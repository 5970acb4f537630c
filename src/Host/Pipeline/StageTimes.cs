using System.Collections.Concurrent;
using System.Diagnostics;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>The time spent in each stage, and how often each has failed.</summary>
internal sealed class StageTimes
{
    private readonly ConcurrentDictionary<string, StageTotal> totals = new();

    public IReadOnlyDictionary<string, StageTotal> Totals => totals;

    public T Time<T>(string stage, Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var failures = 1;
        try
        {
            var result = work();
            failures = 0;
            return result;
        }
        finally
        {
            Add(stage, new(1, Stopwatch.GetElapsedTime(start).TotalSeconds, failures));
        }
    }

    public void Time(string stage, Action work) => Time(stage, () =>
    {
        work();
        return true;
    });

    public void CountFailure(string stage) => Add(stage, new(0, 0, 1));

    private void Add(string stage, StageTotal more) =>
        totals.AddOrUpdate(stage, more, (_, sum) => new(sum.Runs + more.Runs, sum.Seconds + more.Seconds, sum.Failures + more.Failures));
}

internal sealed record StageTotal(long Runs, double Seconds, long Failures);
