using System.Diagnostics;
using BridgeMonitor.Host.Tests.Web;
using BridgeMonitor.Storage;
using BridgeMonitor.Support;
using Microsoft.Playwright;

namespace BridgeMonitor.Benchmarks.Web;

/// <summary>Times the page in Chromium against the real daemon, on a store that holds a year of ten modes. Its argument is the minutes between windows.</summary>
internal sealed class PageStudy : IStudy
{
    private const int Days = 365;
    private const int Modes = 10;
    private const int Repeats = 5;
    private const double StartS = 1735689600;
    private static readonly string[] Views =
        ["trends", "trends?show=frequency-change", "trends?show=temperature", "trends?span=month", "trends?span=week", "trends?span=day"];

    // Settles once every chart is there and the frame that holds them has been painted.
    private const string UntilDrawn = """
        count => new Promise(done => {
          const look = () => (document.querySelectorAll('main canvas').length >= count && !document.querySelector('[aria-busy]')
            ? requestAnimationFrame(() => setTimeout(done))
            : setTimeout(look, 5));
          look();
        })
        """;

    private readonly Random random = new(1);

    public string Name => "page";

    public async Task RunAsync(string[] arguments)
    {
        using var daemon = new RunningDaemon("site: study\nsources: [{ type: folder, path: inbox }]");
        Directory.CreateDirectory(daemon.Folder["inbox"]);
        Fill(daemon.Data, stepMinutes: arguments is [var step] ? int.Parse(step) : 10);
        await daemon.StartAsync();
        await using var browser = await Chromium.StartAsync();
        Console.WriteLine($"Chromium {browser.Version}. From an empty cache to {Modes} painted charts; the median of {Repeats}, after one more to start with.\n");
        Console.WriteLine("| View | First time, s | Then, s | Daemon's CPU, s | Page's CPU, s | Transferred, kB |\n|---|---|---|---|---|---|");
        foreach (var view in Views)
        {
            List<Load> runs = [];
            while (runs.Count <= Repeats)
            {
                runs.Add(await LoadAsync(browser, daemon, view));
            }
            var median = runs.Skip(1).OrderBy(run => run.WallS).ElementAt(Repeats / 2);
            Console.WriteLine($"| `#{view}` | {runs[0].WallS:F2} | {median.WallS:F2} | {median.DaemonCpuS:F2} | {median.PageCpuS:F2} | {median.Bytes / 1e3:F0} |");
        }
    }

    private static async Task<Load> LoadAsync(Chromium browser, RunningDaemon daemon, string view)
    {
        var page = await browser.NewPageAsync(1200, 800);
        await using var context = page.Context;
        var tools = await context.NewCDPSessionAsync(page);
        await tools.SendAsync("Performance.enable");
        var (watch, cpuBefore) = (Stopwatch.StartNew(), daemon.Child.Process.TotalProcessorTime);
        await page.GotoAsync($"{daemon.Http.BaseAddress}#{view}", new() { WaitUntil = WaitUntilState.DOMContentLoaded });
        await page.EvaluateAsync(UntilDrawn, Modes);
        var (wallS, daemonCpuS) = (watch.Elapsed.TotalSeconds, (daemon.Child.Process.TotalProcessorTime - cpuBefore).TotalSeconds);
        var metrics = (await tools.SendAsync("Performance.getMetrics"))!.Value.GetProperty("metrics").EnumerateArray();
        var pageCpuS = metrics.Single(metric => metric.GetProperty("name").GetString() == "ProcessTime").GetProperty("value").GetDouble();
        var bytes = await page.EvaluateAsync<double>("performance.getEntriesByType('resource').reduce((sum, entry) => sum + entry.transferSize, 0)");
        return new(wallS, daemonCpuS, pageCpuS, bytes);
    }

    private void Fill(string data, int stepMinutes)
    {
        using var folder = DataFolder.Claim(data, "study");
        foreach (var minutes in Enumerable.Range(0, Days * 1440).Where(minute => minute % stepMinutes == 0).Chunk(1440))
        {
            folder.Store.Trends.Write(minutes.SelectMany(Window));
        }
    }

    private IEnumerable<TrendPoint> Window(int minute)
    {
        var timeS = StartS + 60.0 * minute;
        var airC = 12 - 10 * Math.Cos(Math.Tau * minute / (Days * 1440)) - 5 * Math.Cos(Math.Tau * minute / 1440);
        yield return TrendPoint.Of("environment", timeS, ("value", airC)).Tagged("channel", "air");
        for (var mode = 1; mode <= Modes; mode++)
        {
            var scatter = random.NextDouble() - 0.5;
            var raw = scatter - 0.15 * (airC - 12);
            yield return TrendPoint.Of("mode", timeS, ("frequency_hz", mode * (1 + raw / 100)), ("frequency_std_hz", 0.003 * mode * (1 + scatter)),
                ("damping_ratio", 0.02 + scatter / 100), ("damping_std", 0.002), ("shaking", 0)).Tagged("mode", $"m{mode}");
            yield return TrendPoint.Of("mode_change", timeS, ("raw_percent", raw), ("compensated_percent", scatter), ("std_percent", 0.3))
                .Tagged("mode", $"m{mode}");
        }
    }

    /// <param name="PageCpuS">That of the browser's process for this page, since it started.</param>
    private sealed record Load(double WallS, double DaemonCpuS, double PageCpuS, double Bytes);
}
