using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Structures.Updating;
using BridgeMonitor.Support;

namespace BridgeMonitor.Processing.Tests.Physical;

public class PierIdentifierTests
{
    private static readonly PierIdentifier Identifier = new(ReferencePier.Guess(1.3, deckMassKg: 300e3));

    [Fact]
    public void The_shaker_recording_is_identified_from_starts_that_are_off_threefold()
    {
        var result = new PierIdentifier(ReferencePier.Guess(3)).Identify(Recordings.Load("synthetic/pier-forced.csv"), Assert.Fail);

        Assert.All(ReferencePier.Truth, p => Assert.Equal(p.Value, result.Parameters[p.Key].Value!.Value, 4 * result.Parameters[p.Key].Std!.Value));
        Assert.All(ReferencePier.Main, name => Assert.InRange(result.Parameters[name].Std!.Value / ReferencePier.Truth[name], 1e-5, 0.005));
    }

    [Fact]
    public void A_dead_sensor_and_a_gap_are_worked_around_and_reported()
    {
        var record = ShortRecord();
        Array.Clear(record.Samples[record.IndexOf("Vrf")]);
        record.Samples[record.IndexOf("Ud")][500] = double.NaN;
        var warnings = new List<string>();

        var result = Identifier.Identify(record, warnings.Add);

        Assert.Equal(1e8, result.Parameters["bearing_stiffness"].Value!.Value, 1e6);
        Assert.Collection(warnings, warning => Assert.Contains("without Vrf", warning), warning => Assert.Contains("25.0 s of 30.0 s", warning));
    }

    [Fact]
    public void A_sensor_that_points_the_wrong_way_is_named_and_gives_no_estimate()
    {
        var record = ShortRecord();
        var row = record.IndexOf("Vlc");
        record.Samples[row] = [.. record.Samples[row].Select(sample => -sample)];

        var result = Identifier.Identify(record, Assert.Fail);

        Assert.Contains("channel Vlc", result.Misfit);
        Assert.Null(result.Parameters["bearing_stiffness"].Value);
        Assert.Null(result.ImpedanceAt(1).Sway.Real.Value);
    }

    [Fact]
    public void An_input_that_belongs_to_another_record_is_refused()
    {
        var record = ShortRecord();
        record.Samples[0] = ShortRecord(seed: 2).Samples[0];

        Assert.Contains("follows its input", Assert.Throws<InputException>(() => Identifier.Identify(record, Assert.Fail)).Message);
    }

    [Fact]
    public void An_added_mass_gives_the_bearing_and_the_pier_with_no_measured_input()
    {
        static IReadOnlyList<Mode> Modes(double massKg, int seed) => new ModalIdentifier(new()).Identify(ReferencePier.OutputOnly(massKg, 4 * 3600, seed)).Modes;
        var (unloaded, loaded) = (Modes(0, 1), Modes(60e3, 2));
        var identifier = new PierIdentifier(ReferencePier.Guess(1.3));

        var result = identifier.IdentifyWithAddedMass(unloaded, loaded, 60e3);

        Assert.Null(result.Misfit);
        Assert.All(["bearing_stiffness", "pier_lateral_stiffness"], name => Assert.Equal(1, result.Parameters[name].Value!.Value / ReferencePier.Truth[name], 0.05));
        Assert.Contains("lowers no mode", identifier.IdentifyWithAddedMass(loaded, unloaded, 60e3).Misfit);
    }

    [Fact]
    public void An_input_that_lags_by_a_sample_does_not_pass_for_damping()
    {
        var record = ShortRecord();
        record.Samples[0] = [0, .. record.Samples[0][..^1]];

        var result = Identifier.Identify(record, Assert.Fail);

        Assert.All(ReferencePier.Main, name => Assert.Equal(1, result.Parameters[name].Value!.Value / ReferencePier.Truth[name], 0.03));
    }

    [Fact]
    public void A_window_gives_estimates_from_its_ground_motion_or_a_reason()
    {
        var updater = PierUpdater.For(ReferencePier.Guess(1.3, deckMassKg: 300e3))!;
        var window = new Window(ShortRecord());

        var update = updater.Update(window, []);
        ModelUpdate[] refused = [updater.Update(new(window.Data.Where(c => c.Id != "ground")), []), updater.Update(window with { ShapesReliable = false }, [])];

        Assert.Equal(1e8, update.Parameters["bearing_stiffness"].Value!.Value, 1e6);
        Assert.DoesNotContain("deck_mass", update.Parameters.Keys);
        Assert.Collection(refused, u => Assert.Contains("'ground' is absent", u.Misfit), u => Assert.Contains("out of phase", u.Misfit));
        Assert.All(refused.SelectMany(u => u.Parameters.Values), estimate => Assert.False(estimate.Identifiable));
        Assert.Null(PierUpdater.For(ReferencePier.Exact() with { Channels = new() }));
    }

    private static SampleBlock ShortRecord(int seed = 1) => ReferencePier.Record(ReferencePier.Truth, PierInput.Ground, 100, 30, seed);
}
