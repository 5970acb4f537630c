using System.ComponentModel;
using BridgeMonitor.Acquisition.Sources.Folder;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Web.Status;

/// <summary>How much the stored results can say about the bridge now.</summary>
internal sealed record Freshness(
    [property: Description("The end of the newest samples, in data time. Left out before any.")] DateTime? Newest,
    [property: Description("How old they are.")] double? AgeS,
    [property: Description("True where they are too old to say anything about the present.")] bool Stale,
    [property: Description("The end of the newest window in which a mode was found.")] DateTime? Analysed,
    [property: Description("True where the newest samples have given no mode for several windows.")] bool Unanalysed)
{
    private const double LiveStaleS = 300;

    // Loggers' files commonly come once a day.
    private const double FolderStaleS = 26 * 3600;
    private const int WindowsMissed = 5;
    private const double ClockToleranceS = 300;

    public static Freshness Of(Gateway gateway, double nowS)
    {
        var (context, site) = (gateway.Context, gateway.Context.Settings);
        var windows = context.Store.Windows.Recent(WindowsMissed);
        // One file stamped years ahead must not pass for the newest data ever after.
        var horizonS = gateway.IsSimulated ? double.MaxValue : nowS + ClockToleranceS;
        var analysedS = context.Store.Trends.Series().Where(series => series.Measurement == "mode").Max(series => (double?)series.LastS);
        if (analysedS > horizonS)
        {
            analysedS = windows.FirstOrDefault(window => window.Outcome == WindowOutcome.Analysed)?.EndS;
        }
        double?[] endsS = [context.Signal.EndS, analysedS, .. windows.Select(window => (double?)window.EndS)];
        if ((endsS.Where(endS => endS <= horizonS).Max() ?? endsS.Max()) is not { } newestS)
        {
            return new(null, null, false, null, false);
        }
        // A simulation keeps a calendar of its own, and stamps from the future prove nothing: both count from their arrival.
        var ageS = gateway.IsSimulated || newestS > horizonS ? nowS - gateway.Intake.LastArrivalS : Math.Max(0, nowS - newestS);
        var staleS = site.Http.StaleAfter ?? (site.Sources.Count > 0 && site.Sources.All(source => source is FolderSettings) ? FolderStaleS : LiveStaleS);
        var fruitless = windows.Count(window => !(window.EndS <= analysedS + 1)) == WindowsMissed;
        var unwindowed = newestS - analysedS > Math.Max(staleS, WindowsMissed * Math.Max(site.Window.Length, site.Window.Step)) && !gateway.IsSimulated;
        return new(UtcTime.ToDate(newestS), ageS, !(ageS <= staleS), analysedS is null ? null : UtcTime.ToDate(analysedS.Value), fruitless || unwindowed);
    }
}
