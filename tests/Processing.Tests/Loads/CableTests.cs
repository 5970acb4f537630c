using BridgeMonitor.Processing.Loads.Cables;

namespace BridgeMonitor.Processing.Tests.Loads;

public sealed class CableTests
{
    private static readonly CableSettings Geierlay =
        new() { Name = "all", Span = 360, Length = 363.9, Sag = 20.61, Mass = 212.38, Modulus = 155794.33e6, Area = 6068e-6 };
    private static readonly CableSettings Stay = new() { Name = "stay", Span = 100, Mass = 50, Tension = 2e6, Channels = ["stay.z"] };

    [Fact]
    public void The_Geierlay_cable_has_the_papers_figures()
    {
        var cable = Cable.AsStated(Geierlay);
        static IEnumerable<double> FirstThree(Func<int, double> hz) => Enumerable.Range(1, 3).Select(order => Math.Round(hz(order), 3));

        Assert.Equal(1637.64e3, cable.TensionN, 10.0);
        Assert.Equal(120.63, cable.Irvine!.Value, 0.005);
        Assert.Equal([0.122, 0.244, 0.366], FirstThree(cable.OutOfPlaneHz));
        Assert.Equal([0.244, 0.488, 0.732], FirstThree(cable.AntisymmetricHz));
        Assert.Equal([0.326, 0.447, 0.619], FirstThree(cable.SymmetricHz));
    }

    // Irvine's first crossover lies at 4 pi^2, and a cable that cannot stretch has its first symmetric mode at 2.86 half waves.
    [Theory]
    [InlineData(1e-5, 1)]
    [InlineData(4 * Math.PI * Math.PI, 2)]
    [InlineData(1e6, 2.86)]
    public void The_first_symmetric_mode_follows_Irvines_parameter(double irvine, double halfWaves)
    {
        var cable = Cable.AsStated(Geierlay with { Area = Geierlay.Area * irvine / 120.63 });

        Assert.Equal(halfWaves, cable.SymmetricHz(1) / cable.OutOfPlaneHz(1), 0.005);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(0.93)]
    [InlineData(1.4)]
    public void A_stays_tension_is_found_with_a_mode_missing_and_one_of_the_deck_among_them(double share)
    {
        var firstHz = Math.Sqrt(share * 2e6 / 50) / 200;
        static Mode At(double hz, double onStay) => new(hz, 0.002 * hz, 0.01, 0.001, new Dictionary<string, double> { ["stay.z"] = onStay, ["deck.z"] = 0.5 });

        var found = CableTension.Of(Stay, [At(2.002 * firstHz, 1), At(2.45 * firstHz, 1), At(2.997 * firstHz, -1), At(5 * firstHz, 1), At(4.01 * firstHz, 0.1)]);

        Assert.Equal(3, found.Modes);
        Assert.Equal(share * 2e6, found.TensionN.Value!.Value, found.TensionN.Std!.Value);
        Assert.Equal(2 * 0.002 / Math.Sqrt(3), found.TensionN.Std.Value / found.TensionN.Value.Value, 1e-4);
    }

    [Fact]
    public void A_sagging_cables_tension_is_found_from_the_papers_roots()
    {
        var found = CableTension.Of(Geierlay with { Sag = 18 }, new[] { 0.244, 0.326, 0.447, 0.488, 0.619 }.Select(hz => new MeasuredFrequency(hz)));

        Assert.Equal(1637.64e3, found.TensionN.Value!.Value, 5e3);
        Assert.Equal(120.63, found.Irvine!.Value, 1.5);
    }

    [Theory]
    [InlineData]
    [InlineData(1.0)]
    [InlineData(1.0, 1.37, 1.61, 2.53)]
    public void Frequencies_that_are_not_the_cables_give_no_tension(params double[] frequenciesHz) =>
        Assert.False(CableTension.Of(Stay, frequenciesHz.Select(hz => new MeasuredFrequency(hz))).TensionN.Identifiable);
}
