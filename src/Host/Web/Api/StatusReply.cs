using System.ComponentModel;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Host.Web.Status;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record StatusReply(
    string Site,
    string Version,
    [property: Description("True where the bridge is not a real one, as in the demo.")] bool Simulated,
    [property: Description("The gateway's clock.")] DateTime Time,
    Verdict Verdict,
    Freshness Data,
    [property: Description("Left out until a window has been analysed.")] BaselineStatus? Baseline,
    [property: Description("The open alerts, the most urgent first.")] IReadOnlyList<Alert> Alerts,
    [property: Description("What is wrong with the monitor itself, a sentence each.")] IReadOnlyList<string> Problems)
{
    public static string ProductVersion { get; } = typeof(StatusReply).Assembly.GetName().Version!.ToString(3);

    public static StatusReply Of(Gateway gateway)
    {
        var (context, store) = (gateway.Context, gateway.Context.Store);
        var nowS = context.Clock.NowS();
        var data = Freshness.Of(gateway, nowS);
        var baseline = BaselineRegister.Load(store)?.Status;
        List<Alert> alerts = [.. AlertRoutes.MostUrgentFirst(store.Alerts.List(openOnly: true))];
        List<string> problems = [.. MonitorProblems.Of(gateway, nowS)];
        var verdict = Verdict.Of(data, baseline, alerts, problems.Count > 0);
        return new(context.Settings.Site, ProductVersion, gateway.IsSimulated, UtcTime.ToDate(nowS), verdict, data, baseline, alerts, problems);
    }
}
