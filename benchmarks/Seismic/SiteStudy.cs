using BridgeMonitor.Processing.Seismic.Sites;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Support;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Benchmarks.Seismic;

/// <summary>Blind site response on simulated soil columns with random modes. The argument is the number of trials.</summary>
internal sealed class SiteStudy : IStudy
{
    private const double HighestModeHz = 8;

    public string Name => "site-response";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Sites | Rate | Noise | Modes | Within 2% | Extra | Worst error % | Bedrock correlation | CPU s |");
        for (var seed = 0; seed < (arguments.Length > 0 ? int.Parse(arguments[0]) : 24); seed++)
        {
            var random = new Random(seed);
            var (rateHz, noise) = (new[] { 20, 50, 20, 100 }[seed % 4], new[] { 0.02, 0.01, 0.02, 0.02, 0.05 }[seed % 5]);
            var firstHz = 1.05 + 0.3 * random.NextDouble();
            var sites = Enumerable.Range(0, seed % 6 == 5 ? 3 : 2)
                .Select(site => Column(random, firstHz * Math.Pow(1.15 + 0.2 * random.NextDouble(), site))).ToArray();
            var bedrock = EarthquakeSimulator.GroundMotion(random, rateHz, 80, 1, peakS: 10, topHz: 6 + 3 * random.NextDouble());
            var surface = EarthquakeSimulator.Recorded(random, sites.Select((_, i) => $"site{i}"), GroundMotions.AtSurface(bedrock, rateHz, sites), rateHz, noise);

            var before = Cpu.Seconds;
            var found = SiteResponse.Identify(surface);
            var cpuS = Cpu.Seconds - before;
            var errors = sites.Zip(found.Sites)
                .SelectMany(site => site.First.Select(mode => site.Second.Modes.Min(own => Math.Abs(own.FrequencyHz / mode.Hz - 1)))).ToList();
            var matched = errors.Count(error => error < 0.02);
            Console.WriteLine($"| {sites.Length} | {rateHz} | {noise} | {errors.Count} | {matched} | {found.Sites.Sum(site => site.Modes.Count) - matched} "
                + $"| {100 * errors.Max():F2} | {Correlation.Pearson(found.Bedrock.Samples[0], bedrock):F3} | {cpuS:F1} |");
        }
        return Task.CompletedTask;
    }

    /// <summary>From a uniform layer to one that stiffens with depth, whose modes stand closer and whose higher modes take a larger share.</summary>
    private static (double Hz, double Damping, double Share)[] Column(Random random, double firstHz)
    {
        var (stiffening, damping) = (random.NextDouble(), 0.04 + 0.05 * random.NextDouble());
        return [.. Enumerable.Range(0, 4)
            .Select(n => (Hz: firstHz * (1 + 2 * n * (1 - 0.18 * stiffening)), damping, 1.27 * SoilMode.LayerShare(n) * (1 + stiffening * (n == 0 ? 0.08 : 0.4))))
            .Where(mode => mode.Hz < HighestModeHz)];
    }
}
