using BridgeMonitor.Host.Commands;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Storage;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Daemon;

/// <summary>The pipeline's memory over a long replay of 16 channels at 100 Hz. Arguments: the days, and the seconds between windows.</summary>
internal sealed class MonthStudy : IStudy
{
    private const double StartS = 1767225600;
    private const int BlockS = 20;

    // Simulating costs as much as analysing, so a stretch is repeated. Its length is prime to the window's, so that windows differ.
    private const int BlocksInLoop = 101;

    public string Name => "month";

    public async Task RunAsync(string[] arguments)
    {
        var (days, stepS) = (int.Parse(arguments.ElementAtOrDefault(0) ?? "30"), double.Parse(arguments.ElementAtOrDefault(1) ?? "600"));
        var site = Viaduct.Small.Site;
        using var temp = new TempFolder();
        using var folder = DataFolder.Claim(temp.Root, site.Site);
        var replay = new Replay(new(site with { Window = site.Window with { Step = stepS } }, site.BuildModel(), folder.Store, TimeProvider.System, new WarningLog()));
        Console.WriteLine("| Day | Windows | Peak resident MB | Live heap MB | CPU s |");
        await replay.RunAsync(Blocks(days, replay), _ => { }, CancellationToken.None);
    }

    private static IEnumerable<SampleBlock> Blocks(int days, Replay replay)
    {
        var simulator = Viaduct.Small.Simulator(StartS);
        var loop = Enumerable.Range(0, BlocksInLoop).Select(_ => simulator.Next((int)(BlockS * Viaduct.Small.RateHz))).ToList();
        for (var (day, number) = (1, 0L); day <= days; day++)
        {
            var peakBytes = 0L;
            for (; number * BlockS < day * 86400L; number++)
            {
                var block = loop[(int)(number % BlocksInLoop)];
                var startS = StartS + number * BlockS;
                yield return block with { StartS = startS, ArrivalS = startS + BlockS, Samples = [.. block.Samples.Select(row => row.ToArray())] };
                peakBytes = number % 30 == 0 ? Math.Max(peakBytes, Environment.WorkingSet) : peakBytes;
            }
            Console.WriteLine($"| {day} | {replay.Analysed} | {peakBytes / 1e6:F0} | {GC.GetTotalMemory(forceFullCollection: true) / 1e6:F0} | {Environment.CpuUsage.TotalTime.TotalSeconds:F0} |");
        }
    }
}
