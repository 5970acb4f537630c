using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Baselines;

/// <summary>False alarms and delays of the change detector on simulated histories. Arguments pick parts: healthy, fortnight, continuous, delays, drift.</summary>
internal sealed class DetectionStudy : IStudy
{
    private const int Year = SimulatedHistory.YearRows;
    private const int Trials = 12;
    private const int PatienceRows = 60 * 24;

    public string Name => "detection";

    public Task RunAsync(string[] arguments)
    {
        (string, Action)[] parts =
        [
            ("healthy", () => Healthy(days: 365.25, stepS: 3600, bridges: 20, yearsEach: 5, true, false)),
            ("fortnight", () => Healthy(days: 14, stepS: 3600, bridges: 48, yearsEach: 1, true, false)),
            // Of windows of 600 s every 60 s, the detector counts each ninth.
            ("continuous", () => Healthy(days: 14, stepS: 540, bridges: 12, yearsEach: 1, true)),
            ("delays", Delays),
            ("drift", Drift),
        ];
        foreach (var (part, run) in parts)
        {
            if (arguments.Length == 0 || arguments.Contains(part))
            {
                run();
            }
        }
        return Task.CompletedTask;
    }

    private static void Healthy(double days, double stepS, int bridges, int yearsEach, params bool[] thermometers)
    {
        Console.WriteLine("| Baseline | Step | Thermometer | Years judged | False alerts | Highest evidence | Windows outside | CPU s per year |\n|---|---|---|---|---|---|---|---|");
        foreach (var measured in thermometers)
        {
            var (alerts, outside, highest, startS) = (0, 0, 0.0, Environment.CpuUsage.TotalTime.TotalSeconds);
            var rows = (int)((24 * days + yearsEach * Year) * 3600 / stepS);
            for (var seed = 0; seed < bridges; seed++)
            {
                var detector = new ChangeDetector(new BaselineSettings { Days = days });
                var open = false;
                foreach (var row in (History(seed, measured) with { StepS = stepS }).Rows(rows))
                {
                    foreach (var finding in detector.Observe(row).Findings.Where(IsChange))
                    {
                        if (finding.Active && !open)
                        {
                            alerts++;
                            Console.Error.WriteLine($"Bridge {seed}, day {(row.TimeS - SimulatedHistory.StartS) / 86400:0}: {finding.Message}");
                        }
                        open = finding.Active;
                    }
                    outside += detector.Status.Phase == BaselinePhase.Outside ? 1 : 0;
                    highest = Math.Max(highest, detector.Status.Evidence ?? 0);
                }
            }
            var years = bridges * yearsEach;
            var cpuS = (Environment.CpuUsage.TotalTime.TotalSeconds - startS) / years;
            Console.WriteLine(
                $"| {days:0} days | {stepS} s | {(measured ? "yes" : "no")} | {years} | {alerts} | {highest:0.00} | {100.0 * outside / bridges / rows:0.0}% | {cpuS:0.00} |");
        }
    }

    private static void Delays()
    {
        Console.WriteLine("| Loss in the most affected mode | Thermometer | Found in 60 days | Median delay, h | Longest, h |\n|---|---|---|---|---|");
        foreach (var measured in new[] { true, false })
        {
            foreach (var percent in new[] { 0.3, 0.5, 1, 2 })
            {
                var delays = Enumerable.Range(0, Trials).Select(trial => Delay(History(100 + trial, measured).WithStep(Year + 200, -percent), Year, Year + 200, PatienceRows));
                Console.WriteLine($"| {percent}% | {(measured ? "yes" : "no")} | {Summary(delays, 1)} |");
            }
        }
    }

    private static void Drift()
    {
        Console.WriteLine("| Baseline | Loss per year | Found in 2 years | Median delay, days | Longest, days |\n|---|---|---|---|---|");
        foreach (var baseline in new[] { Year, 14 * 24 })
        {
            var delays = Enumerable.Range(0, Trials).Select(trial => Delay(
                History(200 + trial, measured: true) with { Change = (row, mode) => -SimulatedHistory.Pattern[mode] * Math.Max(row - baseline, 0) / Year },
                baseline, baseline, 2 * Year));
            Console.WriteLine($"| {baseline / 24} days | 1% | {Summary(delays, 24)} |");
        }
    }

    // The seed also moves the start through the year, so that changes fall in every season.
    private static SimulatedHistory History(int seed, bool measured)
    {
        var history = new SimulatedHistory(seed) { StartDay = seed * 365.0 / Trials };
        return measured ? history : history.WithoutThermometer();
    }

    private static bool IsChange(Finding finding) => finding.Kind == AlertKind.StiffnessChange;

    /// <summary>Rows from the first changed one to the alert, counting both; null if none comes, or one comes too early.</summary>
    private static int? Delay(SimulatedHistory history, int baseline, int firstChanged, int patience)
    {
        var detector = new ChangeDetector(new BaselineSettings { Windows = baseline });
        var before = history.Rows(firstChanged + patience).TakeWhile(row => !detector.Observe(row).Findings.Any(IsChange)).Count();
        return before >= firstChanged && before < firstChanged + patience ? before - firstChanged + 1 : null;
    }

    private static string Summary(IEnumerable<int?> delays, int rowsPerUnit)
    {
        var found = delays.OfType<int>().Order().ToList();
        var median = found.Count > Trials / 2 ? $"{found[Trials / 2] / rowsPerUnit}" : "-";
        return $"{found.Count} of {Trials} | {median} | {(found.Count == Trials ? $"{found[^1] / rowsPerUnit}" : "-")}";
    }
}
