using BridgeMonitor.Host.Pipeline;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Daemon;

/// <summary>Runs the gateway's parts, and stops them in the order that loses nothing: sources, journal, analysis, couriers.</summary>
internal sealed class GatewayService(Gateway gateway) : BackgroundService
{
    // Together well inside the 10 s that a stop may take. What is left undone waits in the journal and the outbox.
    private static readonly TimeSpan SourcesGrace = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AnalysisGrace = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan CouriersGrace = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stopAnalysis = new CancellationTokenSource();
        using var stopCouriers = new CancellationTokenSource();
        var sources = Task.WhenAll(gateway.Sources.Select(source => KeepRunning(source.Name, stop => source.RunAsync(gateway.Intake, stop), stoppingToken)));
        var couriers = Task.WhenAll(gateway.Couriers.Select(courier => KeepRunning(courier.Destination, courier.RunAsync, stopCouriers.Token)));
        var analysis = KeepRunning("the analysis", gateway.Analysis.RunAsync, stopAnalysis.Token);
        var upkeep = KeepRunning("the upkeep", new Upkeep(gateway).RunAsync, stoppingToken);
        var assessment = KeepRunning("the fit to earthquakes", new AssessmentWorker(gateway.Context).RunAsync, stoppingToken);

        await Task.Delay(Timeout.Infinite, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Within(Task.WhenAll(sources, assessment, upkeep), SourcesGrace);
        await Within(Task.WhenAll(gateway.Journal.CompleteAsync(), analysis), AnalysisGrace);
        await stopAnalysis.CancelAsync();
        await Within(OutboxEmptyAsync(stopCouriers.Token), CouriersGrace);
        await stopCouriers.CancelAsync();
        await Within(Task.WhenAll(couriers, analysis), CouriersGrace);
    }

    private static Task<Task> Within(Task work, TimeSpan grace) => Task.WhenAny(work, Task.Delay(grace));

    private async Task OutboxEmptyAsync(CancellationToken stop)
    {
        while (gateway.Couriers.Any(courier => courier.Problem is null && gateway.Context.Store.Outbox.Peek(courier.Destination, 1).Count > 0))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50), stop);
        }
    }

    // Each part handles the faults that it expects. This is for the others: nobody is there to restart the daemon.
    private Task KeepRunning(string name, Func<CancellationToken, Task> part, CancellationToken stop) => Task.Run(async () =>
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await part(stop);
                return;
            }
            catch (Exception e)
            {
                if (!stop.IsCancellationRequested)
                {
                    gateway.Context.Stages.CountFailure("daemon");
                    gateway.Context.Log.LogError(e, "{Part} failed, and starts again", name);
                    await Task.Delay(RestartDelay, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            }
        }
    }, CancellationToken.None);
}
