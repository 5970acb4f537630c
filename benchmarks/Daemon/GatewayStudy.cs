using System.Diagnostics;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Daemon;

/// <summary>
/// The load on real daemons that are fed in real time through mosquitto, in packets of one second, and that write to influxd.
/// Arguments: <c>small</c>, <c>large</c> or <c>fleet</c>; the seconds to measure; and an executable, such as a published one.
/// </summary>
internal sealed class GatewayStudy : IStudy
{
    private const int FleetSize = 20;
    private const int SettlingS = 30;

    public string Name => "gateway";

    public async Task RunAsync(string[] arguments)
    {
        var kind = arguments.ElementAtOrDefault(0) ?? "small";
        var measuredS = int.Parse(arguments.ElementAtOrDefault(1) ?? "180");
        var bridge = kind == "large" ? Viaduct.Large : Viaduct.Small;
        using var broker = await Mosquitto.StartAsync();
        using var influx = await Influxd.StartAsync();
        using var sensors = await broker.ConnectAsync();
        var gateways = Enumerable.Range(0, kind == "fleet" ? FleetSize : 1).Select(site => new RunningDaemon($$"""
            site: bridge{{site}}
            sources: [{ type: mqtt, host: 127.0.0.1, port: {{broker.Port}}, topic: "sensors/{{site}}", format: json }]
            influxdb: { url: "{{influx.Url}}", database: bridge }
            {{bridge.Settings}}
            """)
        { Executable = arguments.ElementAtOrDefault(2) ?? Bridgemon.Executable }).ToList();
        try
        {
            await Task.WhenAll(gateways.Select(gateway => gateway.StartAsync()));
            // A backlog fills the first windows, so that what is measured is the steady state.
            var simulator = bridge.Simulator(Math.Floor(TimeProvider.System.NowS()) - (kind == "small" ? 3600 : 720));
            async Task StreamAsync(Func<Task<bool>> isOver)
            {
                while (!await isOver())
                {
                    while (simulator.TimeS + 1 <= TimeProvider.System.NowS())
                    {
                        var packet = simulator.Next((int)bridge.RateHz);
                        var message = WireFormats.JsonMessage("deck", packet with { Channels = [.. packet.Channels.Select(channel => channel with { Id = channel.Id["deck.".Length..] })] });
                        await Task.WhenAll(gateways.Select((_, site) => sensors.PublishAsync($"sensors/{site}", message)));
                    }
                    await Task.Delay(100);
                }
            }
            async Task StreamForAsync(double seconds)
            {
                var watch = Stopwatch.StartNew();
                await StreamAsync(() => Task.FromResult(watch.Elapsed.TotalSeconds > seconds));
            }

            await StreamForAsync(1);
            await StreamAsync(async () => Array.TrueForAll(await ScrapeAsync(gateways), metrics => metrics.Sum("windows_total") > 1 && metrics.Sum("queue_depth") < 3));
            await StreamForAsync(SettlingS);
            List<(string Name, Process[] Processes)> parts = [("Each gateway", [.. gateways.Select(g => g.Child.Process)]), ("mosquitto", [broker.Process]), ("influxd", [influx.Process!])];
            var (cpuBefore, before) = (parts.Select(part => CpuS(part.Processes)).ToList(), await ScrapeAsync(gateways));
            // The kernel then counts each peak anew, without the backlog's.
            parts.SelectMany(part => part.Processes).ToList().ForEach(process => File.WriteAllText($"/proc/{process.Id}/clear_refs", "5"));
            var elapsed = Stopwatch.StartNew();
            await StreamForAsync(measuredS);

            Console.WriteLine($"{gateways.Count} x {bridge.Channels} channels at {bridge.RateHz} Hz\n| Process | CPU, % of a core | Resident MB | Peak MB |");
            foreach (var ((name, processes), cpuS) in parts.Zip(cpuBefore))
            {
                Console.WriteLine($"| {name} | {100 * (CpuS(processes) - cpuS) / elapsed.Elapsed.TotalSeconds:F1} | {processes.Average(p => p.WorkingSet64) / 1e6:F0} | {processes.Max(p => p.PeakWorkingSet64) / 1e6:F0} |");
            }
            var privateKB = gateways.Average(g => double.Parse(File.ReadLines($"/proc/{g.Child.Process.Id}/status").First(line => line.StartsWith("RssAnon:"))[8..^2]));
            Console.WriteLine($"Of a gateway's resident memory, {privateKB * 1024 / 1e6:F0} MB is data; the rest is code.");
            Report(before, await ScrapeAsync(gateways));
            var fields = (await influx.QueryAsync("bridge", "SELECT count(*) FROM /.*/")).Sum(row => row.Where(cell => cell.Key != "time").Sum(cell => (double?)cell.Value ?? 0));
            var series = (await influx.QueryAsync("bridge", "SHOW SERIES")).Count;
            Console.WriteLine($"InfluxDB holds {fields / (await ScrapeAsync(gateways)).Sum(metrics => metrics.Sum("windows_total")):F0} values a window, in {series / gateways.Count} series a gateway.");
        }
        finally
        {
            gateways.ForEach(gateway => gateway.Dispose());
        }
    }

    private static void Report(Scrape[] before, Scrape[] after)
    {
        double Gain(string metric, string? label = null) => after.Sum(metrics => metrics.Sum(metric, label)) - before.Sum(metrics => metrics.Sum(metric, label));
        var windows = Gain("windows_total", "analysed");
        Console.WriteLine($"{windows} windows analysed, {Gain("dropped_total")} drops, and a lag of {after.Max(metrics => metrics.Sum("lag_seconds")):F1} s at the end.");
        string[] stages = ["health", "identification", "updating", "detection", "loads", "trigger", "store"];
        Console.WriteLine($"Seconds a window: {string.Join(", ", stages.Select(stage => $"{stage} {Gain("stage_seconds_total", stage) / windows:F3}"))}");
    }

    private static Task<Scrape[]> ScrapeAsync(List<RunningDaemon> gateways) =>
        Task.WhenAll(gateways.Select(async gateway => await gateway.MetricsAsync() ?? throw new InvalidOperationException(gateway.Child.Errors)));

    private static double CpuS(Process[] processes) => processes.Average(process =>
    {
        process.Refresh();
        return process.TotalProcessorTime.TotalSeconds;
    });
}
