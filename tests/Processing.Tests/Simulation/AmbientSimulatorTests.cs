using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Tests.Structures;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Tests.Simulation;

public class AmbientSimulatorTests
{
    private static readonly StructuralModel Bridge = BuiltInBridge.Settings.Build();

    [Fact]
    public void Blocks_of_any_size_give_the_samples_of_the_whole()
    {
        var whole = new AmbientSimulator(Bridge, 20, seed: 3, startS: 100).Next(500);
        var simulator = new AmbientSimulator(Bridge, 20, seed: 3, startS: 100);

        SampleBlock[] blocks = [simulator.Next(1), simulator.Next(199), simulator.Next(300)];

        Assert.Equal(whole.Samples[2], blocks.SelectMany(block => block.Samples[2]));
        Assert.Equal(110, blocks[2].StartS);
    }

    [Fact]
    public void The_liveliest_sensor_has_the_nominal_level_also_after_a_change()
    {
        var simulator = new AmbientSimulator(Bridge, 20, seed: 1) { LoadLevel = 2 };
        simulator.Next(100);
        simulator.Values = Bridge.Values(("k_middle", 11000));

        var rms = simulator.Next(60_000).Samples.Max(samples => samples.RootMeanSquare());

        Assert.Equal(2 * AmbientSimulator.NominalRmsMs2, rms, 0.001);
    }

    [Fact]
    public void A_force_that_stands_at_midspan_gives_the_static_deflection()
    {
        var span = BeamTests.SimpleSpan(20) with
        {
            Sensors = new Dictionary<string, Processing.Structures.Settings.BeamPlaceSettings>
            {
                ["d"] = new() { At = 10, Quantity = Processing.Structures.Settings.PlaceQuantity.Displacement },
            },
        };
        var simulator = new AmbientSimulator(span.Build(), 400, seed: 1) { LoadLevel = 0, NoiseRatio = 0, Walkers = _ => [(10, 1000)] };

        var deflectionM = simulator.Next(10_000).Samples[0][^1];

        Assert.Equal(1, deflectionM / (1000 * 8000 / (48 * 3e10 * 0.5)), 0.002);
    }
}
