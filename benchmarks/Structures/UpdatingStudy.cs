using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using BridgeMonitor.Processing.Structures.Updating;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Structures;

/// <summary>The time to build a model and to update it from 12 exact modes of the same structure with each parameter 20% off.</summary>
internal sealed class UpdatingStudy : IStudy
{
    private const int Repeats = 10;

    public string Name => "updating";

    public Task RunAsync(string[] arguments)
    {
        var bridge = BuiltInBridge.Settings;
        var membrane = new Membrane(100, 50, Strips: 10);
        Console.WriteLine("| Model | Degrees of freedom | Parameters | Building, CPU s | One update, CPU s | Worst error |\n|---|---|---|---|---|---|");
        Measure("Two spans", factor => (bridge with { Parameters = bridge.Parameters.Index().ToDictionary(p => p.Item.Key, p => p.Item.Value with { Start = p.Item.Value.Start * factor(p.Index) }) }).Build());
        Measure("Five spans", factor => Viaduct(factor, dashpot: null).Build());
        Measure("Five spans with dashpots", factor => Viaduct(factor, dashpot: "1e6").Build());
        Measure("Matrices", factor => membrane.Build([.. Enumerable.Range(0, 10).Select(i => Membrane.Stiffness * factor(i))]));
        return Task.CompletedTask;
    }

    private static BeamSettings Viaduct(Func<int, double> factor, string? dashpot) => new()
    {
        Parameters = Enumerable.Range(0, 10).ToDictionary(i => $"p{i}", i => new ParameterSettings { Start = (i < 5 ? 3e10 : 4e8) * factor(i) }),
        Spans = [30, 42, 45, 38, 28],
        ElementsPerSpan = 20,
        Modulus = "3e10",
        Inertia = "2",
        MassPerLength = "9000",
        Damping = new() { Ratio = "0.01" },
        Segments = [.. Enumerable.Range(0, 5).Select(i => new BeamSegmentSettings { From = 1 + 20 * i, To = 21 + 20 * i, Modulus = $"p{i}" })],
        Supports =
        [
            new() { Name = "s0", Node = 1 },
            .. Enumerable.Range(1, 5).Select(i => new BeamSupportSettings { Name = $"s{i}", Node = 1 + 20 * i, Stiffness = $"p{4 + i}", Damping = dashpot }),
        ],
        Sensors = Enumerable.Range(1, 14).ToDictionary(i => $"a{i}", i => new BeamPlaceSettings { Node = 7 * i }),
    };

    private static void Measure(string name, Func<Func<int, double>, StructuralModel> build)
    {
        var truth = build(i => i % 2 == 0 ? 0.8 : 1.2);
        var modes = new ModelUpdater(truth).ExpectedModes().Take(12).ToList();
        var startS = Cpu.Seconds;
        var model = build(_ => 1);
        var buildingS = Cpu.Seconds - startS;
        var updater = new ModelUpdater(model);
        var update = updater.Update(modes);
        startS = Cpu.Seconds;
        for (var i = 0; i < Repeats; i++)
        {
            updater.Update(modes);
        }
        var worst = truth.Parameters.Where(p => p.IsStiffness).Max(p => Math.Abs((update.Parameters[p.Name].Value ?? double.PositiveInfinity) / p.Start - 1));
        Console.WriteLine($"| {name} | {model.FullSize}, kept {model.Size} | {model.Parameters.Count} | {buildingS:F2} | {(Cpu.Seconds - startS) / Repeats:F3} | {100 * worst:F2}% |");
    }
}
