using System.CommandLine;
using BridgeMonitor.Storage.Upkeep;

namespace BridgeMonitor.Host.Commands;

internal sealed class BackupCommand : CliCommand
{
    private readonly Option<string> target = new("--out") { Description = "The zip to write.", HelpName = "ZIP", Required = true };
    private readonly Option<bool> noSamples = new("--no-samples") { Description = "Leave out the journal of raw samples, which is most of the size." };
    private readonly DataArguments data;

    public BackupCommand()
        : base("backup", "Copy the data folder into one zip, even while the daemon runs.", "bridgemon backup --config site.yaml --out /mnt/usb/bridge.zip")
    {
        data = new DataArguments(this);
        Add(target);
        Add(noSamples);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        using var folder = data.Open(arguments);
        var path = arguments.GetRequiredValue(target);
        var manifest = Backup.Write(folder, path, !arguments.GetValue(noSamples), TimeProvider.System);
        var bytes = new FileInfo(path).Length;
        output.Line($"Backed up '{manifest.Site}' to {path} ({bytes / 1e6:F1} MB). The settings file is not in it: keep a copy of that too.");
        output.Document(new { Path = path, manifest.Site, manifest.Created, Files = manifest.Files.Count, Bytes = bytes });
        return Task.CompletedTask;
    }
}
