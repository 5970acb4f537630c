using System.Text.Json.Nodes;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Web.Api;

/// <param name="Alerted">True where an open alert names the parameter.</param>
internal sealed record StiffnessChange(double Percent, double StdPercent, bool Alerted);

/// <summary>Looks up each parameter's change. An open alert's figures come first, since they rest on many windows and are what subscribers were told.</summary>
/// <param name="newestS">The end of the newest window.</param>
internal sealed class StiffnessChanges(Store store, double? newestS)
{
    // Parameters are not judged while a sensor is faulty, and an old figure must not pass for the present one.
    private const double OldestS = 86400;
    private readonly Alert? alert = store.Alerts.List(openOnly: true).FirstOrDefault(open => open is { Kind: AlertKind.StiffnessChange, Parameter: not null });
    private readonly List<TrendSeries> series = [.. store.Trends.Series().Where(one => one.Measurement == "parameter_change")];
    private readonly DateTime? baselineReady = BaselineRegister.Load(store)?.Baselines[^1].Ready;

    /// <summary>Null while it is not judged.</summary>
    public StiffnessChange? Of(string parameter)
    {
        if (alert is { ChangePercent: { } percent, ChangeStdPercent: { } std } && alert.Parameter == parameter)
        {
            return new(percent, std, true);
        }
        return InEvidence("candidates", parameter, alerted: true) ?? InEvidence("parameters", parameter, alerted: false) ?? InNewestWindow(parameter);
    }

    private StiffnessChange? InEvidence(string list, string parameter, bool alerted) =>
        (alert?.Evidence?[list] as JsonArray)?.FirstOrDefault(row => (string?)row?["parameter"] == parameter) is { } found
        && (double?)found["change_percent"] is { } percent && (double?)found["std_percent"] is { } std
            ? new(percent, std, alerted)
            : null;

    private StiffnessChange? InNewestWindow(string parameter) =>
        series.Find(one => one.Tags["parameter"] == parameter && UtcTime.ToDate(one.LastS) >= baselineReady && one.LastS > newestS - OldestS) is { } trend
        && store.Trends.Latest(trend.Id)?.Fields is { } fields
        && fields.TryGetValue("compensated_percent", out var percent) && fields.TryGetValue("std_percent", out var std)
            ? new(percent, std, false)
            : null;
}
