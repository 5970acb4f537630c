using System.ComponentModel;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Host.Web.Status;

internal enum VerdictLevel
{
    Fine,

    /// <summary>The monitor cannot say.</summary>
    Unknown,
    Attention,
    Alarm,
}

/// <summary>The answer to "is the bridge fine?". It says so only of fresh data that a ready baseline has judged.</summary>
internal sealed record Verdict(
    VerdictLevel Level, string Headline, string Detail, [property: Description("The alert that the verdict rests on.")] string? AlertId = null)
{
    /// <param name="alerts">The open ones, the most urgent first.</param>
    /// <param name="troubled">True where something is wrong with the monitor itself.</param>
    public static Verdict Of(Freshness data, BaselineStatus? baseline, IReadOnlyList<Alert> alerts, bool troubled) =>
        OfAlert(alerts, AlertKind.StiffnessChange, "The bridge's stiffness has changed")
        ?? OfAlert(alerts, AlertKind.Earthquake, "An earthquake has shaken the bridge")
        ?? Unjudged(data, baseline)
        ?? Judged(baseline!, alerts, troubled);

    private static Verdict? OfAlert(IReadOnlyList<Alert> alerts, AlertKind kind, string headline) =>
        alerts.FirstOrDefault(alert => alert.Kind == kind) is { } open
            ? new(kind == AlertKind.StiffnessChange || open.Severity == AlertSeverity.Critical ? VerdictLevel.Alarm : VerdictLevel.Attention,
                headline, open.Message, open.Id)
            : null;

    private static Verdict? Unjudged(Freshness data, BaselineStatus? baseline) => (data, baseline?.Phase) switch
    {
        ({ Newest: null }, _) => new(VerdictLevel.Unknown, "Waiting for data", "No samples have arrived yet, so nothing is known about the bridge."),
        ({ Stale: true }, _) => new(VerdictLevel.Unknown, "No fresh data: the bridge's state is not known", LastKnown(data, baseline)),
        ({ Unanalysed: true }, _) => new(VerdictLevel.Unknown, "The bridge is not being judged",
            "Data is arriving, but no recent window has given a mode. After a gap this lasts one window. Health lists those that were not analysed, and why."),
        (_, null) => new(VerdictLevel.Unknown, "Collecting the first window", "Data is arriving. The modes appear once a whole window of it has been analysed."),
        (_, BaselinePhase.Learning) => new(VerdictLevel.Unknown, "Still learning the healthy bridge", $"A change cannot be detected yet. {baseline!.Text}"),
        (_, BaselinePhase.Outside) => new(VerdictLevel.Unknown, "The bridge cannot be judged in these conditions", baseline!.Text),
        _ => null,
    };

    private static string LastKnown(Freshness data, BaselineStatus? baseline) => baseline?.Phase switch
    {
        BaselinePhase.Ready => $"No change in stiffness had been found up to {data.Analysed:d MMMM yyyy HH:mm} UTC.",
        null => "The data that did arrive gave no window to judge.",
        _ => $"The data that did arrive could not be judged. {baseline.Text}",
    };

    private static Verdict Judged(BaselineStatus baseline, IReadOnlyList<Alert> alerts, bool troubled)
    {
        const string Unchanged = "No change in stiffness has been found against the learned baseline.";
        if (baseline.Evidence >= 1)
        {
            return new(VerdictLevel.Attention, "A possible change is being checked",
                "The frequencies have left the baseline. An alert follows if the next windows confirm it.");
        }
        return OfAlert(alerts, AlertKind.Comfort, "Stiffness is unchanged, but the vibration is strong")
            ?? (troubled || alerts.Any(alert => alert.Severity > AlertSeverity.Info)
                ? new(VerdictLevel.Attention, "The bridge looks fine, but the monitor needs attention", Unchanged)
                : new(VerdictLevel.Fine, "The bridge is fine", Unchanged));
    }
}
