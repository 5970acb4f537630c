using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Modal;

/// <summary>
/// Identification with no options on simulated records whose modes are known: how many are found, how many are false, and whether the
/// standard deviations cover the errors. Arguments: the number of records, the first seed, and one condition, whose faults are then listed.
/// </summary>
internal sealed class AccuracyStudy : IStudy
{
    private static readonly Dictionary<string, Func<int, RandomStructure>> Conditions = new()
    {
        ["varied"] = seed => RandomStructure.Varied(seed),
        ["short"] = seed => RandomStructure.Varied(seed) with { DurationS = 120 },
        ["single"] = seed => RandomStructure.Varied(seed, 1, 1),
        ["logger"] = seed => RandomStructure.Varied(seed, 1, 5, rateHz: 20) with { Noise = 0.5, Quantised = true },
        ["traffic"] = seed => RandomStructure.Varied(seed) with { Traffic = true },
    };

    public string Name => "modal-accuracy";

    public Task RunAsync(string[] arguments)
    {
        var (records, firstSeed) = (int.Parse(arguments.ElementAtOrDefault(0) ?? "200"), int.Parse(arguments.ElementAtOrDefault(1) ?? "0"));
        var only = arguments.ElementAtOrDefault(2);
        Console.WriteLine("| Condition | Modes found | False modes | Tones found | False tones | Frequency within 2 std | Damping within 2 std | Shape within 2 std |");
        foreach (var (name, structure) in Conditions.Where(condition => only is null || condition.Key == only))
        {
            var score = ModalScore.Of(Enumerable.Range(firstSeed, records), structure);
            var shapes = score.ShapeErrors.Count > 0 ? $"{ModalScore.WithinTwo(score.ShapeErrors):P1}" : "";
            Console.WriteLine($"| {name} | {score.FoundFraction:P1} of {score.Modes} | {score.FalseModes.Count} | {score.TonesFound} of {score.Tones} " +
                $"| {score.FalseTones.Count} | {ModalScore.WithinTwo(score.FrequencyErrors):P1} | {ModalScore.WithinTwo(score.DampingErrors):P1} | {shapes} |");
            if (only is not null)
            {
                score.Missed.ForEach(fault => Console.WriteLine($"missed, {fault}"));
                score.FalseModes.ForEach(fault => Console.WriteLine($"false mode, {fault}"));
                score.FalseTones.ForEach(fault => Console.WriteLine($"false tone, {fault}"));
            }
        }
        return Task.CompletedTask;
    }
}
