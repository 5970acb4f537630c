using System.CommandLine;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Daemon;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly Option<string> config = new("--config") { Description = "The settings file.", HelpName = "FILE", Required = true };
    private readonly Option<string> data = new("--data") { Description = "The data folder, in place of the one in the settings.", HelpName = "DIR" };

    public RunCommand()
        : base("run", "Watch a bridge until stopped. With --json, the log is one JSON object a line.", "bridgemon run --config bridge.yaml")
    {
        Add(config);
        Add(data);
    }

    protected override async Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = SettingsFile.Load(arguments.GetRequiredValue(config), forDaemon: true);
        using var logs = Logs.Create(arguments.GetValue(CommandLine.JsonOption), LogLevel.Information);
        await DaemonHost.RunAsync(site with { Data = arguments.GetValue(data) ?? site.Data }, logs);
    }
}
