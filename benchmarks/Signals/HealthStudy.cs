using BridgeMonitor.Processing.Signals.Health;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Signals;

/// <summary>
/// False and missed sensor faults on varied simulated structures. Traffic varies sixteenfold from hour to hour and each mode's share of it
/// fourfold, trucks come at up to ten times that, frequencies swing by 2% each day, and the sensors' noise stays as it is.
/// </summary>
internal sealed class HealthStudy : IStudy
{
    private const int Sites = 30;
    private const int HealthyWindows = 36;
    private const int FaultyWindows = 6;

    // From a sample, a random number of the size of the sensor's own noise, the channel's usual RMS and the sample's index.
    private static readonly (string Name, Func<double, double, double, int, double> Spoil)[] Faults =
    [
        ("Flat", (_, _, _, _) => 0),
        ("Clipped at half its usual RMS", (x, noise, rms, _) => Math.Clamp(x + noise, -rms / 2, rms / 2)),
        ("A spike of 50 RMS in 1000 samples", (x, noise, rms, i) => x + noise + (i % 1000 == 500 ? 50 * rms : 0)),
        ("Noise thirtyfold", (x, noise, _, _) => x + 30 * noise),
        ("Noise only", (_, noise, _, _) => noise),
        ("Gain halved", (x, noise, _, _) => (x + noise) / 2),
    ];

    public string Name => "health";

    public Task RunAsync(string[] arguments)
    {
        var (windows, leftOut, alerts, caught, blamed) = (0, 0, 0, new int[Faults.Length], new int[Faults.Length]);
        for (var seed = 0; seed < Sites; seed++)
        {
            var (structure, random, health) = (RandomStructure.Varied(seed), new Random(seed), new SensorHealth(new(), null));
            var rms = structure.Modes[0].Shape.Select((_, row) => 0.01 * Math.Sqrt(structure.Modes.Sum(mode => Math.Pow(mode.Shape[row], 2)))).ToArray();
            var (noise, victim) = (structure.Noise * Math.Sqrt(rms.Average(one => one * one)), random.Next(rms.Length));
            var forks = new List<(SensorHealth Health, HashSet<string?> Named)>();
            for (var hour = 0; hour < HealthyWindows + FaultyWindows; hour++)
            {
                var motion = Motion(structure, hour, random);
                var noises = Array.ConvertAll(motion.Samples, row => RandomStructure.WhiteNoise(row.Length, random));
                var data = motion with { Samples = [.. motion.Samples.Zip(noises, (row, own) => row.Zip(own, (x, unit) => x + noise * unit).ToArray())] };
                forks = hour == HealthyWindows ? [.. Faults.Select(_ => (new SensorHealth(new(), health.Save()), new HashSet<string?>()))] : forks;
                foreach (var (fault, (fork, named)) in forks.Index())
                {
                    double[][] samples = [.. data.Samples];
                    samples[victim] = [.. motion.Samples[victim].Select((x, i) => Faults[fault].Spoil(x, noise * noises[victim][i], rms[victim], i))];
                    named.UnionWith(fork.Assess(new(data with { Samples = samples })).Findings.Where(finding => finding.Active).Select(finding => finding.Channel));
                }
                var report = health.Assess(new(data));
                (windows, leftOut) = (windows + rms.Length, leftOut + rms.Length - report.Window.Data.Channels.Count);
                foreach (var finding in report.Findings.Where(finding => finding.Active))
                {
                    alerts++;
                    Console.Error.WriteLine($"seed {seed}, hour {hour}: {finding.Message}");
                }
            }
            foreach (var (fault, (_, named)) in forks.Index())
            {
                caught[fault] += named.Remove($"a{victim + 1}") ? 1 : 0;
                blamed[fault] += named.Count;
            }
        }
        Console.WriteLine($"Healthy: {alerts} alerts, and {leftOut} of {windows} channel-windows left out.");
        Console.WriteLine($"| Fault in one channel | Sites of {Sites} with an alert within {FaultyWindows} windows | Other channels blamed |");
        Console.WriteLine(string.Join('\n', Faults.Select((fault, i) => $"| {fault.Name} | {caught[i]} | {blamed[i]} |")));
        return Task.CompletedTask;
    }

    private static SampleBlock Motion(RandomStructure structure, int hour, Random random)
    {
        var traffic = 0.01 * Math.Pow(16, random.NextDouble() - 0.5);
        var modes = structure.Modes.Select(mode => (Mode: mode, Level: traffic * Math.Pow(4, random.NextDouble() - 0.5))).Select(driven => driven.Mode with
        {
            FrequencyHz = driven.Mode.FrequencyHz * (1 + 0.01 * double.SinPi(hour / 12.0)),
            Shape = Array.ConvertAll(driven.Mode.Shape, entry => driven.Level * entry),
        });
        var tone = structure.Tone is { } machine ? machine with { Shape = Array.ConvertAll(machine.Shape, entry => 0.01 * entry) } : null;
        var record = (structure with { Modes = [.. modes], Tone = tone, Noise = 0 }).Record(random.Next());
        var truck = 0.0;
        for (var i = 0; i < record.Length; i++)
        {
            truck = truck * (1 - 0.3 / record.RateHz) + (random.NextDouble() < 3.0 / record.Length ? 10 * random.NextDouble() : 0);
            foreach (var row in record.Samples)
            {
                row[i] *= 1 + truck;
            }
        }
        return record with { StartS = 3600.0 * hour };
    }
}
