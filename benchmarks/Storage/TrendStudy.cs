using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Upkeep;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Storage;

/// <summary>Fills a store with a year of one-minute windows of ten modes, then times what the web page and the pipeline ask of it.</summary>
internal sealed class TrendStudy : IStudy
{
    private const int Minutes = 365 * 1440;
    private const double StartS = 1767225600;
    private const double EndS = StartS + 60.0 * Minutes;
    private readonly Random random = new(1);

    public string Name => "trends";

    public Task RunAsync(string[] arguments)
    {
        using var temp = new TempFolder();
        using var folder = DataFolder.Claim(temp.Root, "study");
        var trends = folder.Store.Trends;
        foreach (var day in Enumerable.Range(0, Minutes).Chunk(1440))
        {
            trends.Write(day.SelectMany(Window));
        }
        Console.WriteLine($"A year of ten modes takes {new FileInfo(temp[DataFolder.StoreName]).Length / 1e6:F0} MB.");

        // Besides the year, the longest ranges that are drawn from single points and from quarter hours.
        foreach (var days in new[] { 365, 83, 30, 5, 1 })
        {
            Time($"Ten modes over {days} days, thinned to about 1000 points", () => DrawAll(trends, days));
        }
        var minute = Minutes;
        Time("Storing 100 windows, each in its own transaction", () => Enumerable.Range(0, 100).ToList().ForEach(_ => trends.Write(Window(minute++))));
        Time("A retention sweep", () => new Retention(folder, null, new RetentionSettings(), Console.Error.WriteLine).Sweep(1, EndS));
        return Task.CompletedTask;
    }

    private static void DrawAll(TrendTable trends, int days)
    {
        foreach (var series in trends.Series())
        {
            trends.Thinned(series.Id, EndS - days * 86400.0, EndS, 1000);
        }
    }

    private static void Time(string what, Action work) => Console.WriteLine($"{what}: {Cpu.SecondsOf(work):F3} CPU s");

    private IEnumerable<TrendPoint> Window(int minute) => Enumerable.Range(1, 10).Select(mode => TrendPoint.Of("mode", StartS + 60.0 * minute,
        ("frequency_hz", mode + 0.01 * random.NextDouble()), ("frequency_std_hz", 0.01 * random.NextDouble()),
        ("damping_ratio", 0.02 * random.NextDouble()), ("damping_std", 0.004 * random.NextDouble())).Tagged("mode", $"{mode}"));
}
