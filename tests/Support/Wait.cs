using System.Diagnostics;

namespace BridgeMonitor.Support;

/// <summary>Waits on a condition. The deadline only ends a hang; it measures nothing.</summary>
internal static class Wait
{
    public static Task UntilAsync(Func<bool> condition, string what, double seconds = 120) => UntilAsync(() => Task.FromResult(condition()), what, seconds);

    public static async Task UntilAsync(Func<Task<bool>> condition, string what, double seconds = 120)
    {
        var watch = Stopwatch.StartNew();
        while (!await condition())
        {
            if (watch.Elapsed.TotalSeconds > seconds)
            {
                throw new TimeoutException($"Gave up waiting for {what}.");
            }
            await Task.Delay(50);
        }
    }
}
