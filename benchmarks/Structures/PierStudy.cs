using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Structures;

/// <summary>Simulated piers whose true values are far from the starts. Arguments: the number of piers, and the largest factor.</summary>
internal sealed class PierStudy : IStudy
{
    public string Name => "pier";

    public Task RunAsync(string[] arguments)
    {
        var (piers, factor) = (arguments.Length > 0 ? int.Parse(arguments[0]) : 20, arguments.Length > 1 ? double.Parse(arguments[1]) : 2.5);
        Console.WriteLine("| Input | Fitted | Worst stiffness | Worst mass or damping | Within two deviations | CPU s, mean and worst |\n|---|---|---|---|---|---|");
        foreach (var (input, rateHz, durationS) in new[] { (PierInput.Force, 200.0, 40.0), (PierInput.Ground, 200, 120) })
        {
            var (random, errors, timesS, fitted) = (new Random(1), new List<(string Name, double Relative, double Deviations)>(), new List<double>(), 0);
            for (var seed = 0; seed < piers; seed++)
            {
                var truth = ReferencePier.Varied(random, factor);
                var record = ReferencePier.Record(truth, input, rateHz, durationS, seed);
                var before = Cpu.Seconds;
                var result = new PierIdentifier(ReferencePier.Guess(1.3, input == PierInput.Ground ? truth[PierQuantities.DeckMass] : null)).Identify(record, Console.WriteLine);
                timesS.Add(Cpu.Seconds - before);
                fitted += ReferencePier.Main.All(name => result.Parameters[name].Identifiable) ? 1 : 0;
                errors.AddRange(
                    from name in ReferencePier.Main
                    let estimate = result.Parameters[name]
                    where estimate.Std > 0
                    let error = Math.Abs(estimate.Value!.Value - truth[name])
                    select (name, error / truth[name], error / estimate.Std!.Value));
            }
            double Worst(bool stiffness) => 100 * errors.Where(error => error.Name.EndsWith("stiffness") == stiffness).Max(error => error.Relative);
            Console.WriteLine($"| {input}, {durationS} s | {fitted} of {piers} | {Worst(true):F2}% | {Worst(false):F2}% | "
                + $"{100.0 * errors.Count(error => error.Deviations < 2) / errors.Count:F0}% | {timesS.Average():F1}, {timesS.Max():F1} |");
        }
        return Task.CompletedTask;
    }
}
