using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Alerts;

/// <summary>
/// The life of alerts: turns findings into one alert per cause, and queues each piece of news for the subscribers in the same transaction.
/// It keeps nothing in memory, so the daemon, the web page and a command in another process may each have one over the same store.
/// </summary>
internal sealed class AlertBook(string site, AlertSettings settings, IAlertStore alerts, IOutbox outbox, IStateStore state, TimeProvider clock)
{
    private static readonly TimeSpan OldestBacklog = TimeSpan.FromDays(366);
    private static readonly TimeSpan ClockSlack = TimeSpan.FromHours(1);

    public Silences Silences { get; } = new(state, clock);

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Gives the alerts of which there is news. Findings that are applied a second time change nothing.</summary>
    public IReadOnlyList<Alert> Apply(IEnumerable<Finding> findings)
    {
        var pending = findings.ToList();
        var news = new List<Alert>();
        if (pending.Count > 0)
        {
            state.Atomically(() => news.AddRange(pending.Select(Apply).OfType<Alert>()));
        }
        return news;
    }

    /// <summary>Sends what a silence held back, repeats what nobody has acknowledged, and in the end turns to the second contacts.</summary>
    public IReadOnlyList<Alert> Remind()
    {
        var sent = new List<Alert>();
        state.Atomically(() => sent.AddRange(alerts.List(openOnly: true).Select(Reminder).OfType<Alert>().Select(Announce)));
        return sent;
    }

    /// <summary>Stops the reminders. The alert stays open until its condition ends.</summary>
    public Alert Acknowledge(string id, string by) => Change(id, by, alert => alert.State switch
    {
        AlertState.Acknowledged => null,
        AlertState.Cleared when alert.AcknowledgedBy is not null => null,
        AlertState.Cleared => alert with { AcknowledgedBy = by, AcknowledgedAt = Now },
        _ => alert with { State = AlertState.Acknowledged, AcknowledgedBy = by, AcknowledgedAt = Now },
    });

    /// <summary>Closes an alert whose rule will never do so, such as the fault of a sensor that was removed. A condition that lasts raises a new one.</summary>
    public Alert Clear(string id, string by) => Change(id, by, alert => alert.State == AlertState.Cleared
        ? null
        : alert with { State = AlertState.Cleared, Cleared = alert.Updated ?? alert.Time, Resolution = $"Cleared by {by}." });

    private Alert Change(string id, string by, Func<Alert, Alert?> change)
    {
        if (string.IsNullOrWhiteSpace(by))
        {
            throw new InputException("Say who you are: an alert records who acknowledged or cleared it.");
        }
        Alert result = null!;
        state.Atomically(() =>
        {
            var alert = alerts.Find(id) ?? throw new InputException($"There is no alert '{id}'. `bridgemon alerts --all` lists them.");
            result = change(alert) is { } changed ? Announce(changed) : alert;
        });
        return result;
    }

    private Alert? Apply(Finding finding)
    {
        var time = UtcTime.ToDate(finding.TimeS);
        var open = alerts.List(openOnly: true).FirstOrDefault(alert => alert.Cause == finding.Cause);
        if (open is null)
        {
            return finding.Active && !IsPast(finding.Cause, time) ? Announce(Raise(finding, time)) : null;
        }
        var stale = time < (open.Updated ?? open.Time) && !IsMisdated(open.Updated ?? open.Time, time);
        if (!finding.Active)
        {
            var resolution = finding.Message.Length > 0 ? finding.Message : null;
            return stale ? null : Announce(open with { State = AlertState.Cleared, Updated = time, Cleared = time, Resolution = resolution });
        }
        if (finding.Severity > open.Severity)
        {
            // An acknowledgement was of the lesser alert, so the reminders start again.
            var worse = open with { Severity = finding.Severity, State = AlertState.Escalated, AcknowledgedBy = null, AcknowledgedAt = null, Reminders = 0 };
            return Announce(Describe(worse, finding) with { Updated = stale ? open.Updated : time });
        }
        return stale ? null : Update(open, finding, time);
    }

    private Alert? Update(Alert open, Finding finding, DateTime time)
    {
        var updated = Describe(open, finding) with { Updated = time };
        if (updated.Parameter != open.Parameter || finding.Announce && updated.Message != open.Message)
        {
            return Announce(updated);
        }
        if (updated with { Evidence = open.Evidence } != open || !JsonNode.DeepEquals(updated.Evidence, open.Evidence))
        {
            alerts.Save(updated);
        }
        return null;
    }

    // Data that are fed again after a kill, or that arrive late, must not bring back an alert that is over.
    private bool IsPast(string cause, DateTime time) =>
        alerts.List(openOnly: false).Any(alert => alert.Cause == cause && (alert.Cleared ?? alert.Time) is var end && time <= end && !IsMisdated(end, time));

    // One alert dated 2037 must not make every later finding of its cause look old.
    private bool IsMisdated(DateTime mark, DateTime time) => mark - time > OldestBacklog || mark - Now > ClockSlack && time - Now <= ClockSlack;

    private Alert Raise(Finding finding, DateTime time)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{site}\n{finding.Cause}\n{time.Ticks}"));
        var alert = new Alert
        {
            Id = Convert.ToHexStringLower(hash, 0, 6),
            Site = site,
            Kind = finding.Kind,
            Severity = finding.Severity,
            State = AlertState.Raised,
            Time = time,
            Onset = time,
            Updated = time,
            Message = finding.Message,
            Cause = finding.Cause,
        };
        return Describe(alert, finding);
    }

    private static Alert Describe(Alert alert, Finding finding) => alert with
    {
        Onset = finding.OnsetS is { } onsetS ? UtcTime.ToDate(onsetS) : alert.Onset,
        Message = finding.Message,
        Parameter = finding.Parameter,
        Channel = finding.Channel,
        ChangePercent = Finite(finding.ChangePercent),
        ChangeStdPercent = Finite(finding.ChangeStdPercent),
        Evidence = finding.Evidence,
    };

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private Alert? Reminder(Alert alert)
    {
        if (IsSilenced(alert))
        {
            return null;
        }
        if (alert.Silenced || alert.Notified is null && settings.Subscribers.Any(subscriber => subscriber.Wants(alert)))
        {
            return alert;
        }
        // A gateway with no battery-backed clock can start in the past, which must not put the reminder off for years.
        var due = alert.Notified is { } notified && Math.Abs((Now - notified).TotalSeconds) >= settings.RepeatAfter;
        if (!due || alert.State == AlertState.Acknowledged || alert.Severity == AlertSeverity.Info)
        {
            return null;
        }
        if (alert.Reminders < settings.Repeats)
        {
            return alert with { Reminders = alert.Reminders + 1 };
        }
        var escalated = alert with { State = AlertState.Escalated, SecondContact = true };
        return !alert.SecondContact && settings.Subscribers.Any(subscriber => subscriber.SecondContact && subscriber.Wants(escalated)) ? escalated : null;
    }

    private bool IsSilenced(Alert alert) => Silences.Active().Any(silence => silence.Covers(alert.Kind));

    private Alert Announce(Alert alert)
    {
        // Those who heard of an alert hear at once that it is in hand or over, silence or not. Those who did not, need not hear that it is over.
        var reassuring = alert.State is AlertState.Acknowledged or AlertState.Cleared && alert.Notified is not null;
        var held = !reassuring && (IsSilenced(alert) || alert is { Silenced: true, State: AlertState.Cleared });
        var recipients = settings.Subscribers.Where(subscriber => !held && subscriber.Wants(alert)).ToList();
        var news = alert with { Revision = alert.Revision + 1, Silenced = held, Notified = recipients.Count > 0 ? Now : alert.Notified };
        alerts.Save(news);
        foreach (var recipient in recipients)
        {
            outbox.Enqueue(recipient.Destination, Json.Write(news));
        }
        return news;
    }
}
