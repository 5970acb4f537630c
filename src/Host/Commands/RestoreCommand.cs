using System.CommandLine;
using BridgeMonitor.Storage.Upkeep;

namespace BridgeMonitor.Host.Commands;

internal sealed class RestoreCommand : CliCommand
{
    private readonly Argument<string> backup = new("ZIP") { Description = "A file made by `bridgemon backup`." };
    private readonly DataArguments data;

    public RestoreCommand()
        : base("restore", "Fill a new data folder from a backup.", "bridgemon restore /mnt/usb/bridge.zip --config site.yaml")
    {
        data = new DataArguments(this);
        Add(backup);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var (path, site) = data.Locate(arguments);
        var manifest = Restore.Into(path, arguments.GetRequiredValue(backup), site);
        output.Line($"Restored '{manifest.Site}' as of {manifest.Created:u} into {path}. `bridgemon run` carries on from there.");
        output.Document(new { Data = path, manifest.Site, manifest.Created, Files = manifest.Files.Count });
        return Task.CompletedTask;
    }
}
