using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;

namespace BridgeMonitor.Host.Daemon;

/// <summary>Feeds systemd's watchdog for as long as the analysis moves, so that a hang ends in a restart.</summary>
internal sealed class WatchdogService(Gateway gateway, ISystemdNotifier systemd) : BackgroundService
{
    private static readonly TimeSpan LongestBlock = TimeSpan.FromMinutes(15);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), out var microseconds) || microseconds <= 0)
        {
            return;
        }
        using var timer = new PeriodicTimer(TimeSpan.FromMicroseconds(Math.Max(microseconds / 3, 1000)));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (gateway.Analysis.Stalled < LongestBlock)
            {
                systemd.Notify(new ServiceState("WATCHDOG=1"));
            }
        }
    }
}
