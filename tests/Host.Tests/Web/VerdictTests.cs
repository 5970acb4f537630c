using BridgeMonitor.Host.Web.Status;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Host.Tests.Web;

public sealed class VerdictTests
{
    private static readonly DateTime Noon = new(2026, 3, 3, 12, 0, 0, DateTimeKind.Utc);
    private static readonly Freshness Fresh = new(Noon, 5, Stale: false, Noon, Unanalysed: false);
    private static readonly BaselineStatus Ready = new(BaselinePhase.Ready, 72, 72, "Ready.") { Evidence = 0.2 };

    [Fact]
    public void The_bridge_is_fine_only_when_fresh_data_has_been_judged_and_nothing_is_amiss()
    {
        Freshness[] data = [Fresh, Fresh with { Stale = true }, Fresh with { Unanalysed = true }, new(null, null, false, null, false)];
        BaselineStatus?[] baselines = [Ready, null, Ready with { Evidence = 1 }, new(BaselinePhase.Learning, 1, 72, ""), new(BaselinePhase.Outside, 72, 72, "")];
        Alert[][] alerts = [[], .. Enum.GetValues<AlertKind>().Select(kind => new[] { Open(kind) })];
        var fine = from one in data
                   from baseline in baselines
                   from open in alerts
                   from troubled in new[] { false, true }
                   where Verdict.Of(one, baseline, open, troubled).Level == VerdictLevel.Fine
                   select (one, baseline, open.Length, troubled);
        Assert.Equal((Fresh, Ready, 0, false), Assert.Single(fine));
    }

    [Fact]
    public void A_change_of_stiffness_comes_first_even_when_acknowledged_and_the_data_has_stopped()
    {
        var change = Open(AlertKind.StiffnessChange) with { State = AlertState.Acknowledged };
        var verdict = Verdict.Of(Fresh with { Stale = true }, Ready, [Open(AlertKind.Earthquake) with { Severity = AlertSeverity.Critical }, change], troubled: true);
        Assert.Equal((VerdictLevel.Alarm, change.Id, change.Message), (verdict.Level, verdict.AlertId, verdict.Detail));
    }

    [Fact]
    public void A_faulty_sensor_is_not_called_a_fault_of_the_bridge() =>
        Assert.Equal("The bridge looks fine, but the monitor needs attention",
            Verdict.Of(Fresh, Ready, [Open(AlertKind.SensorFault)], troubled: false).Headline);

    [Fact]
    public void Old_data_says_what_was_known_and_until_when() =>
        Assert.Equal("No change in stiffness had been found up to 3 March 2026 12:00 UTC.",
            Verdict.Of(Fresh with { Stale = true }, Ready, [], troubled: false).Detail);

    private static Alert Open(AlertKind kind) => new()
    {
        Id = $"{kind}",
        Site = "test",
        Kind = kind,
        Severity = AlertSeverity.Warning,
        State = AlertState.Raised,
        Time = Noon,
        Onset = Noon,
        Message = $"A {kind}.",
        Cause = $"{kind}",
    };
}
