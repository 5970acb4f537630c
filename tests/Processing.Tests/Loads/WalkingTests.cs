using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Walking;
using MathNet.Numerics.Distributions;

namespace BridgeMonitor.Processing.Tests.Loads;

public sealed class WalkingTests
{
    [Theory]
    [InlineData("Bachmann", "Vertical", 2.0, 0.4, 0.1, 0.1)]
    [InlineData("Bachmann", "Vertical", 2.4, 0.5, 0.1, 0.1)]
    [InlineData("Kerr", "Vertical", 2.0, 0.405, 0.07, 0.05)]
    [InlineData("Young", "Vertical", 2.5, 0.5, 0.065, 0.0385, 0.02275)]
    [InlineData("Synpex", "Vertical", 2.0, 0.3164, 0.4393, 0.1768, 0.0332)]
    [InlineData("Schulze", "Lateral", 2.0, 0.039, 0.01, 0.043, 0.012, 0.015)]
    [InlineData("Bachmann", "Longitudinal", 2.0, 0.1, 0.2, 0.1)]
    public void The_coefficients_are_those_of_tables_11_to_13(string model, string direction, double pacingHz, params double[] alphas) => Assert.Equal(
        alphas, Gait.Of(Enum.Parse<WalkingModel>(model), Enum.Parse<Direction>(direction), pacingHz)!.Harmonics.Select(harmonic => Math.Round(harmonic.Alpha, 6)));

    [Fact]
    public void The_two_branches_of_Synpexs_third_phase_meet()
    {
        static double Degrees(double pacingHz) => double.RadiansToDegrees(Gait.Of(WalkingModel.Synpex, Direction.Vertical, pacingHz)!.Harmonics[2].PhaseRad);

        Assert.Equal(Degrees(1.99999), Degrees(2.00001), 0.2);
    }

    [Fact]
    public void A_walker_sways_once_for_two_steps()
    {
        var gait = Gait.Of(WalkingModel.CharlesHoorpah, Direction.Lateral, 2)!;

        Assert.Equal(0.05, gait.FactorAt(0.25), 1e-12);
        Assert.Equal(-0.05, gait.FactorAt(0.75), 1e-12);
    }

    [Theory]
    [InlineData(50, 9.04, 7.07, 10, 30)]
    [InlineData(40, 8.08, 6.32, 8, 24)]
    public void The_crowds_equivalent_walkers_are_those_of_section_5_4(int count, double setra, double matsumoto, double fujino, double lockIn)
    {
        double Walkers(CrowdModel model) => new Crowd(count, 700, 1.8).Load(model, Direction.Lateral, 0.16, 0.014)!.Walkers;

        Assert.Equal([setra, matsumoto, fujino, lockIn],
            new[] { CrowdModel.Setra, CrowdModel.Matsumoto, CrowdModel.Fujino, CrowdModel.FujinoLockIn }.Select(model => Math.Round(Walkers(model), 2)));
        Assert.Equal(1.85 * matsumoto, new FootbridgeSettings { DeckArea = 40 }.CrowdOf(count).SetraEquivalent(0.014), 0.01);
    }

    [Theory]
    [InlineData(1.5, 1, 0.18)]
    [InlineData(1.5, 50, 0.13)]
    [InlineData(1.75, 10, 0.17)]
    [InlineData(2.0, 11, 0.25)]
    [InlineData(2.5, 50, 0.42)]
    public void Ebrahimpours_coefficient_is_that_of_table_15(double pacingHz, int count, double alpha) =>
        Assert.Equal(alpha, new Crowd(count, 700, pacingHz).EbrahimpourAlpha(), 1e-9);

    [Fact]
    public void Eurocode_5s_load_gives_its_acceleration_in_resonance()
    {
        const double MassKg = 40000, Damping = 0.015;
        double? Acceleration(Direction direction, double hz) =>
            new Crowd(13, 700, 2).Load(CrowdModel.Eurocode5, direction, hz, Damping)?.AmplitudeN / (2 * Damping * MassKg / 2);

        Assert.Equal(0.23 * 13 * 200 / (MassKg * Damping), Acceleration(Direction.Vertical, 2)!.Value, 1e-9);
        Assert.Equal(0.23 * 13 * 100 / (MassKg * Damping), Acceleration(Direction.Vertical, 4)!.Value, 1e-3);
        Assert.Equal(0.18 * 13 * 50 / (MassKg * Damping), Acceleration(Direction.Lateral, 1)!.Value, 1e-9);
        Assert.Null(Acceleration(Direction.Vertical, 6));
    }

    [Theory]
    [InlineData(16973, 24.25, false)]
    [InlineData(8975, 12.82, false)]
    [InlineData(7857, 11.23, true)]
    [InlineData(3373, 4.82, true)]
    public void A_load_of_table_16_gives_its_k_alpha1(double loadN, double kAlpha1, bool lateral)
    {
        var model = Estimates.Model(LoadedSpan.Geierlay);
        double[] load = [.. Enumerable.Range(0, 12800).Select(index => 5000 + loadN * double.SinPi((lateral ? 1.8 : 3.6) * index / 128))];
        var estimate = new LoadEstimate(model, new(model.Outputs, 0, 128, [load, load, load]), [1, 1, 1], true, []);
        var footbridge = new FootbridgeSettings { Walkers = 50, Lateral = lateral ? ["a1", "a2", "a3", "a4"] : [] };

        var summary = LoadSummary.Of(estimate, 0, model.Modal, footbridge);

        Assert.Equal(kAlpha1, summary.KAlpha1!.Value, 0.01 * kAlpha1);
        Assert.Equal(1.8, summary.PacingHz!.Value, 0.01);
        Assert.Equal(kAlpha1 / (lateral ? 10 * 0.05 : 50 * 0.25), summary.Ratios[lateral ? "fujino" : "ebrahimpour"], 0.01 * kAlpha1);
    }

    [Fact]
    public void A_crowd_has_a_pace_and_neither_noise_nor_an_unused_mode_has()
    {
        var random = new Random(1);
        var walkers = Enumerable.Range(0, 50).Select(_ => (Hz: Normal.Sample(random, 1.9, 0.175), Phase: 2 * random.NextDouble())).ToList();
        double[] crowd = [.. Enumerable.Range(0, 9600).Select(index => walkers.Sum(walker => double.SinPi(2 * walker.Hz * index / 32 + walker.Phase)))];

        Assert.Equal(1.9, Pacing.Of(crowd, 32, Direction.Vertical)!.Value, 0.1);
        Assert.Null(Pacing.Of([.. Enumerable.Range(0, 9600).Select(index => double.SinPi(4.0 * index / 32))], 32, Direction.Vertical, unusedHz: 2.02));
        Assert.All((int[])[400, 1000, 4000, 20000], length => Assert.Null(Pacing.Of([.. Normal.Samples(random, 0, 1).Take(length)], 32, Direction.Vertical)));
    }
}
