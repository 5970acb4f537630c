using BridgeMonitor.Acquisition.Sources.Folder;
using BridgeMonitor.Host.Pipeline;

namespace BridgeMonitor.Host.Daemon;

/// <summary>What the daemon does by its own clock: retention, reminders, and watching itself.</summary>
internal sealed class Upkeep(Gateway gateway)
{
    private const string LagCause = "gateway/overload";
    private const double LagRaisedS = 900;
    private const double LagClearedS = 60;
    private const int BeatsPerRound = 30;
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(2);
    private readonly PipelineContext context = gateway.Context;

    public async Task RunAsync(CancellationToken stop)
    {
        var expectsLiveData = context.Settings.Sources.Any(source => source is not FolderSettings);
        using var timer = new PeriodicTimer(Beat, context.Clock);
        for (var beat = 0L; await timer.WaitForNextTickAsync(stop); beat++)
        {
            if (expectsLiveData)
            {
                await gateway.Intake.TickAsync(stop);
            }
            context.Alerts.Remind();
            if (beat % BeatsPerRound == 0)
            {
                Round();
            }
        }
    }

    private void Round()
    {
        var nowS = context.Clock.NowS();
        List<Finding> findings = [.. gateway.Retention.Sweep(Checkpoint.Load(context.Store)?.Aligner.ResumeFromSequence ?? 1, nowS)];
        var lagS = gateway.Analysis.LagS;
        if (lagS >= LagRaisedS)
        {
            findings.Add(new(LagCause, AlertKind.Gateway, AlertSeverity.Warning, nowS, $"The analysis is {lagS / 60:F0} minutes behind the data, so alerts come late. " +
                "No samples are lost. If it does not catch up, lengthen window.step or analyse fewer channels."));
        }
        else if (lagS <= LagClearedS)
        {
            findings.Add(Finding.Over(LagCause, AlertKind.Gateway, nowS));
        }
        context.Commit([GatewayGauges.Point(gateway, nowS)], findings);
        gateway.Analysis.ExpireEarthquakes();
    }
}
