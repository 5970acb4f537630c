using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Seismic.Estimation;
using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Signals;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Seismic;

/// <summary>
/// The earthquake estimators against known values. Arguments: a case (reference, two-span, dashpots, recorded, pier, pier-output-only),
/// then optionally a method and a number of trials.
/// </summary>
internal sealed class UpdatingStudy : IStudy
{
    private static readonly double[] TwoSpanTruth = [12000, 12000, 16000, 1e9, 0.2, 0.002];
    private static readonly string[] PainterRecords = ["petrolia_25apr1992", "nc73821036", "nc73827571", "ferndale_28jan2015_72387946", "nc73201181"];

    public string Name => "earthquake-updating";

    public Task RunAsync(string[] arguments)
    {
        var name = arguments.ElementAtOrDefault(0) ?? "two-span";
        var method = Enum.Parse<EstimationMethod>(arguments.ElementAtOrDefault(1) ?? "auto", ignoreCase: true);
        var path = Repository.Example(name.StartsWith("pier") ? "yielding-pier.yaml" : "two-span.yaml");
        var yaml = File.ReadAllText(path);
        var model = SettingsFile.Parse(name == "dashpots" ? WithDashpots(yaml) : yaml, path).BuildModel()!;
        (int Count, Func<int, Trial> Make) trials = name switch
        {
            "reference" => (1, _ => new(
                "two-span.csv", Recordings.Load("synthetic/two-span.csv"), TwoSpanTruth, Recordings.Load("synthetic/two-span-true-motions.csv").Samples)),
            "two-span" or "dashpots" => (name == "dashpots" ? 2 : 6, seed => Simulated(model, seed)),
            "recorded" => (PainterRecords.Length, seed => Recorded(model, seed)),
            "pier" or "pier-output-only" => (name == "pier" ? 8 : 3, seed => Pier(model, seed, measured: name == "pier")),
            _ => throw new ArgumentException($"There is no case '{name}'."),
        };
        Console.WriteLine("Error and standard deviation in percent.");
        Console.WriteLine($"| Trial | {string.Join(" | ", model.Parameters.Select(p => p.Name))} | Lowest correlation | Iterations | CPU s |");
        for (var seed = 0; seed < (arguments.Length > 2 ? int.Parse(arguments[2]) : trials.Count); seed++)
        {
            Run(trials.Make(seed), model, method);
        }
        return Task.CompletedTask;
    }

    private static string WithDashpots(string yaml) => yaml
        .Replace("  spans:", "    c_ends: { start: 400 }\n    c_middle: { start: 800 }\n  spans:")
        .Replace("stiffness: k_left", "stiffness: k_left, damping: c_ends")
        .Replace("stiffness: k_middle", "stiffness: k_middle, damping: c_middle")
        .Replace("stiffness: k_right", "stiffness: k_right, damping: c_ends");

    private static void Run(Trial trial, StructuralModel model, EstimationMethod method)
    {
        var before = Cpu.Seconds;
        var (report, motions, _) = ModelAssessment.Run(trial.Record, model, new() { Method = method });
        var cpuS = Cpu.Seconds - before;
        var errors = report.Parameters.Values.Zip(trial.Truth, (found, truth) =>
            found.Identifiable ? $"{100 * (found.Value / truth - 1):F2} ± {100 * found.Std / truth:F2}" : "none");
        var correlation = motions?.Samples.Zip(trial.Motions, (found, truth) => GroundMotions.BandCorrelation(found, truth, motions.RateHz, 0.1, 2)).Min();
        Console.WriteLine($"| {trial.Label} | {string.Join(" | ", errors)} | {correlation:F4} | {report.Iterations} | {cpuS:F1} | {report.Problem}");
    }

    /// <summary>True values up to 30% either side of the reference's. Odd seeds share one wave between the supports, each a little later.</summary>
    private static Trial Simulated(StructuralModel model, int seed)
    {
        var random = new Random(seed);
        var (rateHz, noise, topHz) = (seed % 4 == 3 ? 100 : 50, new[] { 0.02, 0.01, 0.05 }[seed % 3], 3 + 6 * random.NextDouble());
        double[] Motion() => EarthquakeSimulator.GroundMotion(random, rateHz, 60, 1.5, peakS: 8, topHz);
        var (wave, share) = (Motion(), seed % 2 == 1 ? 0.9 : 0);
        double[][] motions = [.. Enumerable.Range(0, 3).Select(j =>
            Motion().Select((own, k) => share * wave[Math.Max(0, k - j * rateHz / 5)] + Math.Sqrt(1 - share * share) * own).ToArray())];
        return TwoSpan($"{rateHz} Hz, {100 * noise}% noise, {(share > 0 ? "one wave" : "independent")}", model, random, motions, rateHz, noise);
    }

    /// <summary>The transverse ground motions at the three supports of the Painter Street overpass, for a minute around their peak.</summary>
    private static Trial Recorded(StructuralModel model, int seed)
    {
        const int RateHz = 50;
        var ground = Recordings.Load($"csmip/painter/{PainterRecords[seed]}_ce89324p.zip").Select(["20", "3", "17"]);
        var motions = Array.ConvertAll(ground.Samples, row => Resampler.Resample(Series.Centred(row), ground.RateHz, RateHz));
        var first = Math.Max(0, Series.PeakIndex(motions[0]) - 15 * RateHz);
        return TwoSpan(PainterRecords[seed], model, new Random(seed), Array.ConvertAll(motions, row => row.Skip(first).Take(60 * RateHz).ToArray()), RateHz, 0.02);
    }

    private static Trial TwoSpan(string label, StructuralModel model, Random random, double[][] motions, double rateHz, double noise)
    {
        var truth = TwoSpanTruth.Concat(model.StartValues().Skip(TwoSpanTruth.Length)).Select(value => value * (0.7 + 0.6 * random.NextDouble())).ToArray();
        var responses = EarthquakeSimulator.LinearResponse(model, truth, motions, rateHz);
        return new(label, EarthquakeSimulator.Recorded(random, model.Sensors.Select(sensor => sensor.Name), responses, rateHz, noise), truth, motions);
    }

    /// <summary>Each starting value is 20% above or below the truth.</summary>
    private static Trial Pier(StructuralModel model, int seed, bool measured)
    {
        var random = new Random(seed);
        var truth = Array.ConvertAll(model.StartValues(), start => start / (random.Next(2) == 0 ? 0.8 : 1.2));
        var ground = EarthquakeSimulator.GroundMotion(random, 100, 20, 3 + seed % 3, peakS: 4);
        var record = new YieldingPier(truth[0], truth[1], truth[2], truth[3]).Record(random, ground, 100);
        return new($"{3 + seed % 3} m/s2", record.Where(channel => measured || channel.Id != "ground"), truth, [ground]);
    }

    private sealed record Trial(string Label, SampleBlock Record, double[] Truth, double[][] Motions);
}
