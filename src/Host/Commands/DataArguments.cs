using System.CommandLine;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Storage;

namespace BridgeMonitor.Host.Commands;

/// <summary>The options by which a command finds a data folder.</summary>
internal sealed class DataArguments
{
    private readonly Option<string> config = new("--config") { Description = "The settings file, which names the site and its data folder.", HelpName = "FILE" };
    private readonly Option<string> data = new("--data") { Description = "The data folder, in place of the one in the settings.", HelpName = "DIR" };

    public DataArguments(Command command)
    {
        command.Add(config);
        command.Add(data);
    }

    /// <summary>The folder's path, and the site that it must belong to where the settings name one.</summary>
    public (string Path, string? Site) Locate(ParseResult arguments)
    {
        var settings = arguments.GetValue(config) is { } path ? SettingsFile.Load(path) : null;
        return (arguments.GetValue(data) ?? settings?.Data) is { Length: > 0 } folder
            ? (folder, settings?.Site)
            : throw new InputException("Name the data folder with --config FILE or --data DIR.");
    }

    public DataFolder Open(ParseResult arguments)
    {
        var (path, site) = Locate(arguments);
        return DataFolder.Open(path, site);
    }
}
