using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Tests.Structures;

public class BeamTests
{
    internal static BeamSettings SimpleSpan(int elements) => new()
    {
        Spans = [20],
        ElementsPerSpan = elements,
        Modulus = "3e10",
        Inertia = "0.5",
        MassPerLength = "8000",
        Damping = new() { Ratio = "0.015" },
        Supports = [new() { Name = "a", Node = 1 }, new() { Name = "b", Node = elements + 1 }],
        Sensors = new Dictionary<string, BeamPlaceSettings>
        {
            ["a"] = new() { At = 7.3 },
            ["gauge"] = new() { At = 10, Quantity = PlaceQuantity.Strain, Depth = 0.6 },
        },
    };

    [Fact]
    public void The_13_mass_bridge_gives_table_2_of_the_paper()
    {
        var modes = ModalModel.From(BuiltInBridge.Settings.Build());

        Assert.Equal([0.30, 0.36, 0.65, 0.84, 1.29, 1.97, 2.93, 4.07, 5.40, 6.85, 8.35, 9.69, 10.67], modes.FrequenciesHz.Select(f => Math.Round(f, 2)));
        Assert.Equal([5.43, 4.59, 2.87, 2.42, 2.04, 2.05, 2.39, 2.95, 3.69, 4.54, 5.43, 6.25, 6.85], modes.DampingRatios.Select(z => Math.Round(100 * z, 2)));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(200)]
    public void A_simple_span_has_the_closed_form_modes(int elements)
    {
        var modes = ModalModel.From(SimpleSpan(elements).Build());

        var firstHz = Math.PI / 2 / 400 * Math.Sqrt(3e10 * 0.5 / 8000);
        Assert.Equal(1, modes.FrequenciesHz[0] / firstHz, 1e-5);
        Assert.Equal(9, modes.FrequenciesHz[2] / firstHz, 1e-3);
        Assert.Equal(0.015, modes.DampingRatios[2], 1e-9);
        Assert.Equal(8000 * 10, modes.ModalMassesKg[0], 1.0);
        Assert.Equal(Math.Sin(Math.PI * 7.3 / 20), modes.SensorShapes[0, 0], 1e-4);
        Assert.Equal(-0.6 * Math.Pow(Math.PI / 20, 2), modes.SensorShapes[1, 0], 1e-4);
    }

    [Fact]
    public void Supports_that_move_together_carry_the_bridge_as_a_rigid_body()
    {
        foreach (var model in new[] { BuiltInBridge.Settings.Build(), SimpleSpan(8).Build() })
        {
            var system = model.Assemble(model.StartValues());

            Assert.All((system.Deck.Dofs * system.Influence + system.Deck.Supports).RowSums(), sum => Assert.Equal(1, sum, 1e-9));
        }
    }

    [Fact]
    public void A_table_of_modes_keeps_its_scale_and_its_masses()
    {
        var table = new ModeTableSettings
        {
            Modes =
            [
                new() { Frequency = 6, Damping = 0.02, Mass = 450, Shape = new Dictionary<string, double> { ["a"] = -3 } },
                new() { Frequency = 2, Damping = 0.01, Mass = 900, Shape = new Dictionary<string, double> { ["a"] = 0.5 } },
            ],
            Sensors = new Dictionary<string, TablePlaceSettings> { ["a"] = new() },
        };

        var modes = ModalModel.From(table.Build());

        double[] actual = [.. modes.FrequenciesHz, .. modes.DampingRatios, .. modes.ModalMassesKg, .. modes.SensorShapes.Row(0)];
        Assert.Equal([2, 6, 0.01, 0.02, 900, 450, 0.5, -3], actual.Select(value => Math.Round(value, 8)));
    }
}
