using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Seismic.Estimation;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Host.Tests.Earthquakes;

/// <summary>The estimators on the example pier, whose starting values are 20% off. The records come from <see cref="YieldingPier"/>.</summary>
public sealed class ModelAssessmentTests
{
    private const double RateHz = 100;
    private const string Yielding = "yield_force: yield_force, hardening: 0.1";
    private static readonly double[] Ground = EarthquakeSimulator.GroundMotion(new(1), RateHz, 8, peakAcceleration: 4, peakS: 2);

    [Fact]
    public void A_yielding_bearing_is_found_from_measured_input_and_the_energy_balances()
    {
        var truth = new YieldingPier();

        var report = ModelAssessment.Run(truth.Record(new(2), Ground, RateHz), Pier(), new()).Report;

        Assert.Equal(EstimationMethod.Unscented, report.Method);
        AssertNear(report, 0.02, ("modulus", truth.Modulus), ("bearing_stiffness", truth.BearingStiffness), ("yield_force", truth.YieldForce));
        Assert.All(report.Energy.TakeLast(20), e =>
            Assert.Equal(1, (e.Kinetic + e.StructureStrain + e.FoundationStrain + e.InherentDamping + e.FoundationDamping + e.NonlinearSprings) / e.Input, 1e-6));
        Assert.InRange(report.Energy[^1].NonlinearSprings / report.Energy[^1].Input, 0.5, 1);
        Assert.Equal(0.5 / (2 * Math.Tau * report.Modes[0].FrequencyHz.Value!.Value), report.Modes[0].Inherent.Value!.Value, 1e-9);
    }

    [Fact]
    public void A_yielding_bearing_and_the_ground_motion_are_found_from_the_response_alone()
    {
        var truth = new YieldingPier();

        var (report, motions, _) = ModelAssessment.Run(truth.Record(new(3), Ground, RateHz).Select(["cap", "deck"]), Pier(), new() { Window = 0.5 });

        AssertNear(report, 0.1, ("bearing_stiffness", truth.BearingStiffness), ("yield_force", truth.YieldForce));
        Assert.InRange(GroundMotions.BandCorrelation(motions!.Samples[0], Ground, RateHz, 0.1, 2), 0.97, 1);
        Assert.Contains(report.Notes, note => note.Contains("the motion of support base is estimated"));
    }

    [Fact]
    public void A_gap_that_closes_is_found()
    {
        var truth = new YieldingPier { Gap = 0.008 };
        var model = Pier(
            ("  parameters:\n", "  parameters:\n    gap: { start: 0.0096 }\n"),
            ("  springs:\n", "  springs:\n    - { name: abutment, from: base, to: deck, direction: x, stiffness: 2e8, gap: gap }\n"));

        var report = ModelAssessment.Run(truth.Record(new(6), Ground, RateHz), model, new()).Report;

        AssertNear(report, 0.05, ("gap", truth.Gap), ("bearing_stiffness", truth.BearingStiffness), ("yield_force", truth.YieldForce));
    }

    [Theory]
    [InlineData("likelihood")]
    [InlineData("recursive")]
    [InlineData("unscented")]
    public void Each_estimator_finds_a_linear_pier_and_says_what_the_record_cannot_tell(string method)
    {
        var truth = new YieldingPier(YieldForce: double.MaxValue);
        // The parameter now stiffens the seat, which acts at right angles to the shaking.
        var model = Pier((", " + Yielding, ""), ("direction: y, stiffness: 1e10", "direction: y, stiffness: 1e4 * yield_force"));

        var report =
            ModelAssessment.Run(truth.Record(new(4), Ground, RateHz), model, new() { Method = Enum.Parse<EstimationMethod>(method, ignoreCase: true) }).Report;

        AssertNear(report, 0.02, ("modulus", truth.Modulus), ("bearing_stiffness", truth.BearingStiffness));
        AssertNear(report, 0.2, ("bearing_damping", truth.BearingDamping));
        Assert.False(report.Parameters["yield_force"].Identifiable);
        Assert.InRange(report.Identifiability!.InformationGain["yield_force"], 0, 0.05);
    }

    [Fact]
    public void A_record_that_the_model_cannot_explain_gives_no_estimate()
    {
        var random = new Random(5);
        var noise = EarthquakeSimulator.Recorded(
            random, ["ground", "cap", "deck"], [.. Enumerable.Range(0, 3).Select(_ => RandomStructure.WhiteNoise(200, random))], RateHz);

        var assessment = ModelAssessment.Run(noise, Pier(), new());

        Assert.Contains("did not converge", assessment.Report.Problem);
        Assert.All(assessment.Report.Parameters.Values, parameter => Assert.False(parameter.Identifiable));
        Assert.Null(assessment.Motions);
    }

    private static StructuralModel Pier(params (string Old, string New)[] edits) =>
        SettingsFile.Parse(edits.Aggregate(File.ReadAllText(Repository.Example("yielding-pier.yaml")), (text, edit) => text.Replace(edit.Old, edit.New)),
            "pier.yaml").BuildModel()!;

    private static void AssertNear(ModelReport report, double tolerance, params (string Name, double Truth)[] expected)
    {
        Assert.True(report.Converged, report.Problem);
        Assert.All(expected, parameter => Assert.Equal(1, report.Parameters[parameter.Name].Value / parameter.Truth ?? 0, tolerance));
    }
}
