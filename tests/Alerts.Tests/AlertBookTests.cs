using static BridgeMonitor.Alerts.Tests.Desk;

namespace BridgeMonitor.Alerts.Tests;

public sealed class AlertBookTests : IDisposable
{
    private readonly Desk desk = new(Contact("duty"), Contact("chief") with { SecondContact = true });

    public void Dispose() => desk.Dispose();

    [Fact]
    public void One_cause_makes_one_alert_through_its_whole_life()
    {
        var id = Assert.Single(desk.Book.Apply([Change(100)])).Id;
        Assert.Empty(desk.Book.Apply([Change(200, message: "Refined.")]));
        desk.Book.Acknowledge(id, "night shift");
        desk.Book.Apply([Change(300, AlertSeverity.Critical)]);
        desk.Book.Apply([Over(400)]);

        var sent = desk.Queued("duty");
        Assert.Equal([AlertState.Raised, AlertState.Acknowledged, AlertState.Escalated, AlertState.Cleared], sent.Select(alert => alert.State));
        Assert.Equal([1, 2, 3, 4], sent.Select(alert => alert.Revision));
        Assert.Equal(("Refined.", "night shift", null), (sent[1].Message, sent[1].AcknowledgedBy, sent[2].AcknowledgedBy));
        Assert.Equal(id, Assert.Single(desk.Store.Alerts.List(openOnly: false)).Id);
        Assert.Empty(desk.Queued("chief"));
    }

    [Fact]
    public void Findings_fed_again_after_a_kill_give_the_same_alerts_and_none_twice()
    {
        Finding[] findings = [Change(100), Change(200), Over(300), Change(400)];
        using var other = new Desk();
        desk.Book.Apply(findings);
        other.Book.Apply(findings);

        Assert.Empty(desk.Book.Apply(findings));
        Assert.Equal(2, desk.Store.Alerts.List(openOnly: false).Count);
        Assert.Equal(other.Store.Alerts.List(openOnly: false).Select(alert => alert.Id), desk.Store.Alerts.List(openOnly: false).Select(alert => alert.Id));
    }

    [Fact]
    public void A_late_finding_does_not_bring_back_a_cleared_alert()
    {
        desk.Book.Apply([Change(100), Over(300)]);

        Assert.Empty(desk.Book.Apply([Change(50), Change(300)]));
        Assert.Single(desk.Book.Apply([Change(301)]));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(4000)]
    public void An_alert_dated_in_the_future_can_be_cleared_and_blocks_no_later_one(int daysAhead)
    {
        var nowS = (double)desk.Clock.GetUtcNow().ToUnixTimeSeconds();
        var aheadS = nowS + daysAhead * 86400.0;
        desk.Book.Apply([Change(aheadS), Over(aheadS + 100), Change(aheadS + 200)]);

        Assert.Equal([AlertState.Cleared, AlertState.Raised], desk.Book.Apply([Over(nowS - 100), Change(nowS)]).Select(alert => alert.State));
    }

    [Fact]
    public void An_unanswered_alert_is_repeated_and_then_goes_to_the_second_contact()
    {
        desk.Book.Apply([Change(100)]);
        desk.RemindAfter(hours: 0.9);
        Assert.Single(desk.Queued("duty"));
        desk.RemindAfter(hours: 0.2);
        desk.RemindAfter(hours: 1);
        Assert.Empty(desk.Queued("chief"));
        desk.RemindAfter(hours: 1);
        desk.RemindAfter(hours: 1);
        desk.Book.Apply([Over(200)]);

        Assert.Equal([0, 1, 2, 2, 2], desk.Queued("duty").Select(alert => alert.Reminders));
        Assert.Equal([AlertState.Escalated, AlertState.Cleared], desk.Queued("chief").Select(alert => alert.State));
    }

    [Fact]
    public void Acknowledged_and_informative_alerts_are_not_repeated()
    {
        var raised = desk.Book.Apply([Change(100), Change(100, AlertSeverity.Info) with { Cause = "other" }]);
        desk.Book.Acknowledge(raised[0].Id, "duty");
        desk.RemindAfter(hours: 5);

        Assert.Equal(3, desk.Queued("duty").Count);
    }

    [Fact]
    public void A_silence_holds_alerts_back_and_then_sends_those_still_open()
    {
        desk.Book.Silences.Add(7200, "crew", "new cables", []);
        var cable = new Finding("sensor-fault/z", AlertKind.SensorFault, AlertSeverity.Warning, 100, "Flat.");
        desk.Book.Apply([Change(100), cable, cable with { TimeS = 150, Active = false }, new Finding("quake", AlertKind.Earthquake, AlertSeverity.Info, 160, "Shaking.")]);
        desk.RemindAfter(hours: 1.5);
        Assert.Equal([AlertKind.Earthquake], desk.Queued("duty").Select(alert => alert.Kind));

        desk.RemindAfter(hours: 1);
        Assert.Equal([AlertKind.Earthquake, AlertKind.StiffnessChange], desk.Queued("duty").Select(alert => alert.Kind));
        Assert.Equal(3, desk.Store.Alerts.List(openOnly: false).Count);
    }

    [Fact]
    public void Subscribers_get_only_their_kinds_and_severities()
    {
        using var picky = new Desk(Contact("grave") with { MinSeverity = AlertSeverity.Critical }, Contact("sensors") with { Kinds = [AlertKind.SensorFault] });
        picky.Book.Apply([Change(100), Change(200, AlertSeverity.Critical), Over(300)]);

        Assert.Equal([AlertState.Escalated, AlertState.Cleared], picky.Queued("grave").Select(alert => alert.State));
        Assert.Empty(picky.Queued("sensors"));
    }

    [Fact]
    public void Naming_another_parameter_is_news()
    {
        desk.Book.Apply([Change(100), Change(200) with { Parameter = "k_middle" }, Change(300) with { Parameter = "k_middle", ChangePercent = double.NaN }]);

        Assert.Equal([null, "k_middle"], desk.Queued("duty").Select(alert => alert.Parameter));
        Assert.Null(desk.Store.Alerts.List(openOnly: true)[0].ChangePercent);
    }

    [Fact]
    public void Mistakes_of_the_operator_are_refused()
    {
        Assert.Contains("no alert 'abc'", Assert.Throws<InputException>(() => desk.Book.Acknowledge("abc", "duty")).Message);
        Assert.Throws<InputException>(() => desk.Book.Acknowledge(desk.Book.Apply([Change(1)])[0].Id, " "));
        Assert.Throws<InputException>(() => desk.Book.Silences.Add(-1, "crew", "work", []));
        Assert.Throws<InputException>(() => desk.Book.Silences.End(7));
    }
}
