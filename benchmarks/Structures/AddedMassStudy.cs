using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Structures;

/// <summary>How long a record and how large a mass the output-only procedure needs. The argument is the number of trials.</summary>
internal sealed class AddedMassStudy : IStudy
{
    public string Name => "added-mass";

    public Task RunAsync(string[] arguments)
    {
        var trials = arguments.Length > 0 ? int.Parse(arguments[0]) : 10;
        var identifier = new PierIdentifier(ReferencePier.Guess(1.3));
        Console.WriteLine("| Each record | Added mass | Both within 5% | RMS error | Stated deviation |\n|---|---|---|---|---|");
        foreach (var durationS in new[] { 600, 3600, 4 * 3600 })
        {
            IReadOnlyList<Mode> Modes(double massKg, int seed) => new ModalIdentifier(new()).Identify(ReferencePier.OutputOnly(massKg, durationS, seed)).Modes;
            var unloaded = Enumerable.Range(0, trials).Select(trial => Modes(0, trial)).ToList();
            foreach (var massKg in new[] { 30e3, 60e3 })
            {
                var results = unloaded.Select((modes, trial) => identifier.IdentifyWithAddedMass(modes, Modes(massKg, (int)massKg + trial), massKg))
                    .Select(result => new[] { PierQuantities.Bearing, PierQuantities.Lateral }
                        .Select(name => (Error: result.Parameters[name].Value / ReferencePier.Truth[name] - 1, Std: result.Parameters[name].Std / ReferencePier.Truth[name]))
                        .ToList())
                    .ToList();
                var all = results.SelectMany(result => result).ToList();
                Console.WriteLine($"| {durationS / 60} min | {massKg / 1000} t | {results.Count(result => result.All(p => p.Error is > -0.05 and < 0.05))} of {trials} | "
                    + $"{100 * Math.Sqrt(all.Average(p => p.Error * p.Error) ?? double.NaN):F1}% | {100 * all.Average(p => p.Std):F1}% |");
            }
        }
        return Task.CompletedTask;
    }
}
