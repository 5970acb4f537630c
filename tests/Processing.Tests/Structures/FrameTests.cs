using BridgeMonitor.Processing.Physical.Piles;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using static BridgeMonitor.Processing.Structures.Settings.FrameDirection;

namespace BridgeMonitor.Processing.Tests.Structures;

public class FrameTests
{
    private static MemberSettings Member(string from, string to, string inertia = "0.5") =>
        new() { Name = from + to, From = from, To = to, Modulus = "3e10", Area = "100", Inertia = inertia, Elements = 2 };

    private static FrameSettings Column(double x, double y) => new()
    {
        Nodes = new Dictionary<string, FrameNodeSettings> { ["a"] = new() { X = 0 }, ["b"] = new() { X = x, Y = y } },
        Members = [Member("a", "b") with { Area = "2", MassPerLength = "5000", Elements = 100 }],
        Supports = [new() { Name = "base", Node = "a", Fixed = [X, Y, Rotation] }],
    };

    [Theory]
    [InlineData(0, 10)]
    [InlineData(-6, 8)]
    public void A_cantilever_at_any_angle_has_the_closed_form_bending_and_axial_modes(double x, double y)
    {
        var modes = ModalModel.From(Column(x, y).Build()).FrequenciesHz;

        Assert.Equal(1, modes[0] / (3.51602 / Math.Tau / 100 * Math.Sqrt(3e10 * 0.5 / 5000)), 1e-4);
        Assert.Equal(1, modes[2] / (Math.Sqrt(3e10 * 2 / 5000) / 40), 1e-4);
    }

    [Fact]
    public void A_portal_with_a_rigid_beam_sways_on_its_columns()
    {
        var portal = new FrameSettings
        {
            Nodes = new Dictionary<string, FrameNodeSettings>
            {
                ["a"] = new() { X = 0 },
                ["b"] = new() { X = 0, Y = 8, Mass = "1e5" },
                ["c"] = new() { X = 20, Y = 8, Mass = "1e5" },
                ["d"] = new() { X = 20 },
            },
            Members = [Member("a", "b"), Member("b", "c", inertia: "1e5"), Member("d", "c")],
            Supports = [new() { Name = "left", Node = "a", Fixed = [X, Y, Rotation] }, new() { Name = "right", Node = "d", Fixed = [X, Y, Rotation] }],
            Sensors = new Dictionary<string, FramePlaceSettings>
            {
                ["top"] = new() { Node = "b", Direction = X },
                ["half"] = new() { Member = "ab", At = 4, Direction = X },
                ["foot"] = new() { Member = "ab", At = 0, Quantity = PlaceQuantity.Strain, Depth = 1 },
            },
        }.Build();

        var modes = ModalModel.From(portal);

        Assert.Equal(1, modes.FrequenciesHz[0] / (Math.Sqrt(24 * 3e10 * 0.5 / 512 / 2e5) / Math.Tau), 1e-3);
        Assert.Equal(0.5, modes.SensorShapes[1, 0], 1e-3);
        Assert.Equal(-6.0 / 64, modes.SensorShapes[2, 0], 1e-4);
        Assert.Equal([0, 10, 20], portal.DeckStationsM);
    }

    [Fact]
    public void A_push_on_a_pile_cap_tilts_what_stands_on_it_forwards()
    {
        var piles = new SupportPilesSettings { PerSide = 3, Diameter = 1, Spacing = 3, Length = 20, ShearVelocity = 250 };
        var model = (Column(0, 10) with
        {
            Members = [Member("a", "b") with { MassPerLength = "5000" }],
            Supports = [new() { Name = "base", Node = "a", Piles = piles }],
            Points = new Dictionary<string, FramePlaceSettings> { ["cap"] = new() { Node = "a", Direction = X }, ["top"] = new() { Node = "b", Direction = X } },
        }).Build();
        var (system, k) = (model.Assemble([]), new PileGroup(piles).Stiffness);

        var deflections = system.Points.Dofs * system.Stiffness.Solve(system.Points.Dofs.Row(0));

        var determinant = k.Sway * k.Rocking - k.Coupling * k.Coupling;
        Assert.Equal(1, deflections[0] / (k.Rocking / determinant), 1e-6);
        Assert.Equal(1, deflections[1] / ((k.Rocking + 10 * Math.Abs(k.Coupling)) / determinant), 1e-6);
    }

    [Fact]
    public void A_mechanism_is_refused_with_the_place_that_is_loose()
    {
        var hinged = Column(0, 10) with { Members = [Member("a", "b") with { MassPerLength = "1" }], Supports = [new() { Name = "base", Node = "a", Fixed = [X, Y] }] };

        Assert.Matches("unstable: nothing holds .*node '[ab]'", Assert.Single(hinged.Check()).Message);
    }
}
