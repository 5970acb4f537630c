using BridgeMonitor.Processing.Baselines;
using static BridgeMonitor.Processing.Tests.Baselines.Watch;

namespace BridgeMonitor.Processing.Tests.Baselines;

public sealed class DiagnosisTests
{
    private static readonly SimulatedHistory Summer = new(3) { StartDay = 160, MeanC = 12 };
    private static readonly string[] Channels = ["a", "b", "c", "d", "e"];

    [Fact]
    public void The_parameter_whose_signature_fits_is_named_with_its_size()
    {
        var change = Loss(Spring("k_middle", "Middle support stiffness", 0.06, 0.2, 0.08, 0.12), Spring("k_left", "Left support stiffness", 0.2, 0.05, 0.1, 0.02));

        Assert.Equal(("k_middle", AlertSeverity.Critical), (change.Parameter, change.Severity));
        Assert.Equal(-14, change.ChangePercent!.Value, 1.5);
        Assert.Matches(@"^Middle support stiffness down 1\d(\.\d)?% ± \d(\.\d)?% since 17 April 2024 16:00 UTC; temperature does not explain it\.", change.Message);
    }

    [Fact]
    public void Parameters_that_the_data_cannot_tell_apart_are_both_given()
    {
        var change = Loss(Spring("k_left", "Left", 0.06, 0.2, 0.08, 0.12), Spring("k_right", "Right", 0.06, 0.19, 0.08, 0.125), Spring("modulus", "Deck", 0.3, 0.3, 0.4, 0.4));

        Assert.Null(change.Parameter);
        Assert.Equal(["k_left", "k_right"], change.Evidence!["candidates"]!.AsArray().Select(candidate => (string?)candidate!["parameter"]).Order());
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(-1)]
    public void A_rescaled_or_turned_sensor_is_a_sensor_fault_whatever_it_does_to_the_parameters(double gain)
    {
        var rows = Summer.Rows(600).Select((row, index) => WithShapes(row, index is >= 400 and < 500 ? gain : 1) with
        {
            Parameters = [new ObservedParameter("k_left", Estimate.Of(index >= 400 ? 6000 : 12000, 100))],
        });
        var findings = new Watch(336).Observe(rows).Findings;

        Assert.Equal([("sensor-fault/shape/b", true), ("sensor-fault/shape/b", false)], findings.Select(finding => (finding.Cause, finding.Active)));
        Assert.Contains($"reads {gain:0.00} times", findings[0].Message);
    }

    [Fact]
    public void A_mode_that_only_a_lost_channel_saw_is_no_evidence()
    {
        var local = new Dictionary<string, double> { ["a"] = 1, ["b"] = 0.1, ["c"] = 0, ["d"] = 0, ["e"] = 0 };
        var history = Summer with { Change = (row, mode) => row >= 400 && mode == 0 ? -5 : 0 };
        var rows = history.Rows(500).Select((row, index) => row with
        {
            Modes = [.. WithShapes(row, 1).Modes.Select(tracked => tracked.Name == "f1" ? tracked with { Mode = tracked.Mode with { Shape = local } } : tracked)],
            Channels = index < 400 ? Channels : Channels[1..],
        });

        Assert.Empty(new Watch(336).Observe(rows).Findings);
    }

    [Fact]
    public void A_mode_that_falls_so_far_that_it_is_tracked_anew_is_still_compared()
    {
        var rows = Summer.Rows(430).Select((row, index) => WithShapes(row, 1) is var shaped && index < 400 ? shaped : shaped with
        {
            Modes = [.. shaped.Modes.Select(tracked => tracked.Name == "f1" ? Stray(tracked) : tracked)],
        });
        var change = new Watch(336).Observe(rows).Changes[^1];

        Assert.Equal(AlertSeverity.Critical, change.Severity);
        Assert.Equal(100 * (0.7 * 0.7 - 1), change.ChangePercent!.Value, 1.0);
    }

    [Fact]
    public void A_newcomer_that_was_seen_beside_a_mode_never_stands_in_for_it()
    {
        var rows = Summer.Rows(450).Select(row => WithShapes(row, 1)).ToList();
        var stray = Stray(rows.SelectMany(row => row.Modes).First(tracked => tracked.Name == "f1"));
        var joined = rows.Select((row, index) => index < 400 ? row : row with { Modes = [stray, .. row.Modes.Where(tracked => index < 410 || tracked.Name != "f1")] });

        Assert.Empty(new Watch(336).Observe(joined).Findings);
    }

    private static TrackedMode Stray(TrackedMode tracked) => new("f9", tracked.Mode with { FrequencyHz = 0.7 * tracked.Mode.FrequencyHz });

    private static ObservedParameter Spring(string name, string label, params double[] sensitivities) => new(name, Estimate.NotIdentifiable("too few modes"))
    {
        Label = label,
        Sensitivities = sensitivities.Index().ToDictionary(mode => $"f{mode.Index + 1}", mode => mode.Item),
    };

    // A step of 3% in the history's pattern is what 14% does through sensitivities of a fifth of that pattern.
    private static Finding Loss(params ObservedParameter[] parameters) =>
        new Watch(336).Observe(Summer.WithStep(400, -3).Rows(440).Select(row => row with { Parameters = parameters })).Changes[^1];

    private static Observation WithShapes(Observation row, double gainOfB)
    {
        Dictionary<string, double> Shape(int order) =>
            Channels.Index().ToDictionary(channel => channel.Item, channel => (channel.Item == "b" ? gainOfB : 1) * Math.Sin(order * Math.PI * (channel.Index + 1) / 6));
        return row with { Modes = [.. row.Modes.Select(tracked => tracked with { Mode = tracked.Mode with { Shape = Shape(tracked.Name[1] - '0') } })], Channels = Channels };
    }
}
