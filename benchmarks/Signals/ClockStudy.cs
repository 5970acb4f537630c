using BridgeMonitor.Processing.Signals.Alignment;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Signals;

/// <summary>How well the offsets between simulated loggers are found, with no settings.</summary>
internal sealed class ClockStudy : IStudy
{
    private const int Sites = 20;

    public string Name => "clocks";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Loggers | Offsets up to (s) | Drifts up to (ppm) | Minutes | Sites called unreliable | Worst offset error (ms) | Errors within 2 std |");
        Measure(2, 1, 50, 10);
        Measure(3, 4, 100, 30);
        Measure(4, 1, 50, 30);
        Measure(8, 4, 100, 10);
        Measure(4, 2, 300, 30);
        Measure(4, 20, 50, 30);
        return Task.CompletedTask;
    }

    private static void Measure(int loggers, double mostOffsetS, double mostDriftPpm, int minutes)
    {
        var (unreliable, errors) = (0, new List<(double ErrorS, double StdS)>());
        for (var seed = 0; seed < Sites; seed++)
        {
            var site = new SimulatedLoggers(seed, loggers, mostOffsetS, mostDriftPpm, 60 * minutes);
            var recording = Recording.Align(site.Files, new(), _ => { });
            unreliable += recording.ShapesReliable ? 0 : 1;
            errors.AddRange(recording.Clocks.Where(_ => recording.ShapesReliable).Select(clock => (Math.Abs(site.Error(clock).OffsetS), clock.OffsetStdS)));
        }
        Console.WriteLine($"| {loggers} | {mostOffsetS} | {mostDriftPpm} | {minutes} | {unreliable} of {Sites} | {1000 * errors.Max(error => (double?)error.ErrorS):F1} "
            + $"| {errors.Count(error => error.ErrorS <= 2 * error.StdS)} of {errors.Count} |");
    }
}
