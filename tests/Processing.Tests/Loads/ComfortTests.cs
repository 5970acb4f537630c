using BridgeMonitor.Processing.Loads.Comfort;
using BridgeMonitor.Processing.Loads.Walking;
using CsCheck;

namespace BridgeMonitor.Processing.Tests.Loads;

public sealed class ComfortTests
{
    private const double T0 = 1767225600;

    [Theory]
    [InlineData("deck.z", 0.45, "maximum", "met", false)]
    [InlineData("deck.z", 0.75, "mean", "exceeded", false)]
    [InlineData("acc_z", 2.4, "minimum", "exceeded", false)]
    [InlineData("vertical", 2.6, "unacceptable", "exceeded", false)]
    [InlineData("deck.y", 0.09, "maximum", "met", false)]
    [InlineData("deck.y", 0.11, "maximum", "met", true)]
    [InlineData("Ax", 0.25, "mean", "met-for-crowds", true)]
    [InlineData("deck longitudinal", 0.7, "minimum", "exceeded", false)]
    public void The_classes_are_those_of_table_4_and_EN_1990(string channel, double amplitudeMs2, string setra, string en1990, bool lockIn)
    {
        var level = Assert.Single(ComfortLevel.Of(Motion(channel, 30, _ => amplitudeMs2), new(), new()));

        Assert.Equal(amplitudeMs2, level.PeakMs2, 0.01 * amplitudeMs2);
        Assert.Equal((setra, en1990, lockIn), (Json.Word(level.Setra), level.En1990, level.LockInRisk));
    }

    [Fact]
    public void Lateral_sway_raises_one_alert_that_escalates_and_clears()
    {
        var data = Motion("deck.y", 600, timeS => timeS switch { < 100 => 0.02, < 150 => 0.12, < 200 => 0.9, _ => 0.02 });

        var findings = Findings(data);

        Assert.All(findings, finding => Assert.Equal(("comfort/lateral", AlertKind.Comfort), (finding.Cause, finding.Kind)));
        Assert.Equal((T0 + 115, T0 + 100, AlertSeverity.Warning), (findings[0].TimeS, findings[0].OnsetS, findings[0].Severity));
        Assert.Contains("lock-in", findings[0].Message);
        Assert.Equal(AlertSeverity.Critical, findings[^2].Severity);
        Assert.InRange(Assert.Single(findings, finding => !finding.Active).TimeS - T0, 500, 510);
        Gen.Int[1, 2000].Sample(
            packet => Assert.Equal(findings.Select(f => (f.TimeS, f.Message)), Findings(data, packet).Select(f => (f.TimeS, f.Message))),
                seed: "0N0XIzNsQ0O2", iter: 8);
    }

    [Fact]
    public void Knocks_tilts_rattle_gaps_and_unknown_directions_raise_nothing()
    {
        var knocked = Motion("deck.y", 200, timeS => timeS is > 48 and < 52 ? 5 : 0.02, restMs2: timeS => timeS < 102 ? 0 : 1.5);
        knocked.Samples[0].AsSpan(7000..8000).Fill(double.NaN);

        Assert.Empty(Findings(knocked));
        Assert.Empty(Findings(Motion("deck.y", 60, _ => 1, hz: 15)));
        Assert.Empty(Findings(Motion("a1", 60, _ => 5)));
    }

    [Fact]
    public void An_axis_that_carries_gravity_is_vertical() => Assert.Empty(Findings(Motion("deck.y", 60, _ => 0.5, restMs2: _ => -Units.StandardGravity)));

    [Fact]
    public void An_earthquake_is_no_crowd_unless_it_never_ends()
    {
        var alarm = new ComfortAlarm(new());
        alarm.NoteShaking(T0, T0 + 300);

        Assert.InRange(Findings(Motion("deck.y", 200, timeS => timeS < 30 ? 0 : 1), alarm: alarm)[0].TimeS - T0, 90, 110);
    }

    [Fact]
    public void An_alert_from_before_a_restart_is_cleared() => Assert.False(Assert.Single(Findings(Motion("deck.z", 900, _ => 0.1))).Active);

    private static SampleBlock Motion(string channel, int durationS, Func<double, double> amplitudeMs2, double hz = 0.9, Func<double, double>? restMs2 = null) => new(
        [new(channel, Quantity.Acceleration)], T0, 50,
        [[.. Enumerable.Range(0, 50 * durationS)
            .Select(index => index / 50.0).Select(timeS => (restMs2?.Invoke(timeS) ?? 0) + amplitudeMs2(timeS) * double.SinPi(2 * hz * timeS))]]);

    private static List<Finding> Findings(SampleBlock data, int packet = int.MaxValue, ComfortAlarm? alarm = null)
    {
        var meter = new ComfortMeter(data, new(), new FootbridgeSettings());
        var packets = Enumerable.Range(0, data.Length).Chunk(Math.Min(packet, data.Length)).Select(chunk => data.Slice(chunk[0], chunk.Length));
        return [.. packets.SelectMany(meter.Push).Select((alarm ?? new(new())).Observe).OfType<Finding>()];
    }
}
