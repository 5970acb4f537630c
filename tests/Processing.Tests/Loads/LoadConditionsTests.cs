using BridgeMonitor.Processing.Loads;
using static BridgeMonitor.Processing.Tests.Loads.Estimates;
using static BridgeMonitor.Support.LoadedSpan;

namespace BridgeMonitor.Processing.Tests.Loads;

public sealed class LoadConditionsTests
{
    [Theory]
    [InlineData("more forces to find (3) than accelerometers (2)", 0.2, 0.6)]
    [InlineData("every sensor stands on a node of mode 2 (0.56 Hz)", 0.5, 0.5, 0.5)]
    [InlineData("cannot tell the loads apart", 0.2, 0.2, 0.6)]
    public void Sensors_that_cannot_give_the_loads_are_named_as_the_cause(string words, params double[] places) =>
        Assert.Contains(LoadConditions.Problems(Model(Geierlay with { Sensors = Accelerometers(places) })), problem => problem.Contains(words));

    [Fact]
    public void Forces_must_be_fewer_than_the_modes_and_move_one()
    {
        var span = Slab with { Sensors = Accelerometers(0.3, 0.5, 1) };

        Assert.Contains("than modes (1)", Assert.Single(LoadConditions.Problems(Model(span, new() { Forces = ["a1", "a2"] }))));
        Assert.Contains("a3 acts on a node of every mode", Assert.Single(LoadConditions.Problems(Model(span, new() { Forces = ["a3"] }))));
        Assert.Contains("'b'", Assert.Throws<InputException>(() => Model(span, new() { Forces = ["b"] })).Message);
    }

    [Fact]
    public void What_only_limits_the_estimate_is_a_warning()
    {
        var model = Model(Slab with { Sensors = Accelerometers(0.5, 1) });

        Assert.Empty(LoadConditions.Problems(model));
        Assert.Collection(
            LoadConditions.Warnings(model with { Modal = model.Modal with { HasMasses = false } }),
            warning => Assert.Contains("no displacement or strain sensor", warning),
            warning => Assert.Contains("a2 stands on a node", warning),
            warning => Assert.Contains("per unit modal mass", warning));
        Assert.Empty(LoadConditions.Warnings(Model(Slab)));
    }
}
