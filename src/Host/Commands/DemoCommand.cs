using System.CommandLine;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Host.Demo;
using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Influx;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Commands;

internal sealed class DemoCommand : CliCommand
{
    private readonly Option<string> config = new("--config") { Description = "Take http, influxdb and alerts from these settings.", HelpName = "FILE" };
    private readonly Option<string> listen = new("--listen") { Description = "The page's address; port 0 picks a free one.", HelpName = "ADDRESS:PORT" };
    private readonly Option<bool> earthquake = new("--earthquake") { Description = "Also simulate a small earthquake on the first day." };
    private readonly Option<bool> exit = new("--exit") { Description = "End at the stiffness alert, and do not go on serving the page. --json does the same." };

    public DemoCommand()
        : base("demo", "Watch a simulated bridge lose stiffness at one support. It needs no server and no data.", "bridgemon demo")
    {
        foreach (var option in (Option[])[config, listen, earthquake, exit])
        {
            Add(option);
        }
    }

    protected override async Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = DemoBridge.Settings(SettingsFile.LoadOrDefault(arguments.GetValue(config)));
        site = site with { Http = site.Http with { Listen = arguments.GetValue(listen) ?? site.Http.Listen } };
        if (site.Http.Check().FirstOrDefault() is { } problem)
        {
            throw new InputException($"{listen.Name}: {problem.Message}");
        }

        var data = Directory.CreateTempSubdirectory("bridgemon-demo-");
        try
        {
            var bridge = new DemoBridge(site, arguments.GetValue(earthquake), TimeProvider.System);
            var endsAtAlert = arguments.GetValue(exit) || arguments.GetValue(CommandLine.JsonOption);
            var narrator = new DemoNarrator(bridge, output.Line, endsAtAlert);
            using var logs = Logs.Create(json: false, LogLevel.Warning);
            await DaemonHost.RunAsync(site with { Data = data.FullName }, logs, bridge, narrator.Follow);
            if (endsAtAlert && site.Influxdb is not null)
            {
                await DeliverTrendsAsync(site.Influxdb, data.FullName);
            }
            output.Document(new { Simulated = true, narrator.Page, narrator.Alerts });
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    // The daemon leaves undelivered points for its next start, but the demo's folder is deleted.
    private static async Task DeliverTrendsAsync(InfluxSettings influx, string data)
    {
        using var folder = DataFolder.Open(data, site: null);
        using var courier = new InfluxCourier(influx, folder.Store.Outbox, Output.Warn);
        if (!await courier.DrainAsync(CancellationToken.None))
        {
            Output.Warn($"InfluxDB: {courier.Problem} Some of the demo's trends were not written.");
        }
    }
}
