using BridgeMonitor.Processing.Baselines.Learning;
using BridgeMonitor.Processing.Signals;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>Puts the state of the baseline into words.</summary>
internal static class StatusWording
{
    private const string PassedOver = " The data now arriving is not judged";

    /// <summary>Adds that the latest windows were older than the present.</summary>
    public static BaselineStatus PassingOver(BaselineStatus status, WindowOrder order) => order is { Behind: not null, LastS: { } lastS }
        ? status with
        {
            Text = $"{status.Text.Split(PassedOver)[0]}{PassedOver}, as it is older than the window of {UtcTime.Format(Math.Round(lastS))}. "
                + "If that date is wrong, start a new baseline.",
        }
        : status;

    public static BaselineStatus Learning(DetectorState state, BaselineSettings settings)
    {
        var (learned, samples) = (state.WindowsLearned, state.Learned.Samples.Count);
        if (settings.Windows is null && state.StepS == 0)
        {
            return new BaselineStatus(BaselinePhase.Learning, learned, Math.Max(learned, BaselineSettings.FewestWindows), $"Learning: {settings.Days:0.###} days of data are needed.");
        }
        var planned = settings.Windows ?? learned + (int)Math.Clamp(Math.Ceiling((settings.Days * 86400 - state.LearnedS) / state.StepS), 0, 1e9);
        var windowsPerSample = samples > 1 ? (double)learned / samples : 1;
        var needed = Math.Max(planned, learned + Math.Max(1, (int)Math.Ceiling((BaselineSettings.FewestWindows - samples) * windowsPerSample)));
        var left = state.StepS > 0 ? $", about {Duration((needed - learned) * state.StepS)} of data" : "";
        var why = learned < planned ? "" : $" A baseline needs {BaselineSettings.FewestWindows} windows that do not overlap, and a mode that is found in most of them.";
        return new BaselineStatus(BaselinePhase.Learning, learned, needed, $"Learning: {learned} of {needed} windows; {needed - learned} more are needed{left}.{why}");
    }

    public static BaselineStatus Monitoring(DetectorState state, Baseline? baseline)
    {
        var reason = baseline is null ? "No mode was found often enough together with the others; start a new baseline" : state.Outside.Reason;
        var text = reason is not null
            ? $"Outside the baseline. {reason}."
            : $"Ready: {baseline!.Modes.Names.Count} of the modes are judged {Weather(baseline)}.";
        return new BaselineStatus(reason is null ? BaselinePhase.Ready : BaselinePhase.Outside, state.WindowsLearned, state.WindowsLearned, text)
        {
            Evidence = reason is null ? state.Change.Strength : null,
        };
    }

    private static string Weather(Baseline baseline) => baseline.Weather.Basis switch
    {
        TemperatureBasis basis => $"against {basis.Channel}, lagged by {basis.LagH} h, which has been seen from {baseline.Seen.Low:0.0} to {baseline.Seen.High:0.0} °C",
        PrincipalCurve => "against each other, as no temperature is measured",
        _ => "against their usual values, as no temperature is measured",
    };

    private static string Duration(double seconds) => seconds switch
    {
        < 7200 => $"{Math.Ceiling(seconds / 60)} min",
        < 172_800 => $"{seconds / 3600:0} hours",
        _ => $"{seconds / 86400:0} days",
    };
}
