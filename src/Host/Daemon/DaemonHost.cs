using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Daemon;

/// <summary>Hosts a gateway and its web server until the process is told to stop.</summary>
internal static class DaemonHost
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(8);

    /// <param name="simulated">The demo's bridge, in place of the sources.</param>
    /// <param name="started">Given the gateway, the page's address and a way to stop, once the page is served.</param>
    public static async Task RunAsync(SiteSettings site, ILoggerFactory logs, ISource? simulated = null, Action<Gateway, string, Action>? started = null)
    {
        var log = logs.CreateLogger("bridgemon");
        var server = new WebServer(site.Http, log);
        await using var gateway = new Gateway(site, simulated, TimeProvider.System, log);
        gateway.Context.AlertChanged += alert => log.LogInformation(
            "Alert {Id} {State}, {Kind}, {Severity}: {Text}", alert.Id, Json.Word(alert.State), Json.Word(alert.Kind), Json.Word(alert.Severity), alert.Message);

        // The empty builder reads no environment variable or file, so nothing but the settings can open a port.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton(logs).AddSingleton(gateway).AddHostedService<GatewayService>();
        builder.Services.Configure<HostOptions>(options => (options.ShutdownTimeout, options.ServicesStopConcurrently) = (LongestStop, true));
        if (Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null && OperatingSystem.IsLinux())
        {
            builder.Services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>().AddHostedService<WatchdogService>();
        }
        server.Configure(builder);

        await using var app = builder.Build();
        server.Map(app, gateway);
        await server.StartAsync(app);
        log.LogInformation("Watching {Site}. The page is at {Address}", site.Site, app.Urls.First());
        started?.Invoke(gateway, app.Urls.First(), app.Lifetime.StopApplication);
        await app.WaitForShutdownAsync();
        log.LogInformation("Stopped");
    }
}
