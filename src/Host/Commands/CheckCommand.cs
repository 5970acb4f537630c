using System.CommandLine;
using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Commands;

internal sealed class CheckCommand : CliCommand
{
    private readonly Option<string> config = new("--config") { Description = "The settings file.", HelpName = "FILE", Required = true };

    public CheckCommand()
        : base("check", "Report everything wrong with a settings file. It opens no source and writes nothing.", "bridgemon check --config bridge.yaml") => Add(config);

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var path = arguments.GetRequiredValue(config);
        var site = SettingsFile.Load(path, forDaemon: true);
        var model = site.BuildModel();
        List<string> warnings = [];
        warnings.ForEach(Output.Warn);
        output.Line($"{path} is valid: site {site.Site}, {site.Sources.Count} source(s), " +
            (model is null ? "no structural model." : $"a model with {model.Parameters.Count} parameter(s) and {model.Sensors.Count} sensor(s)."));
        output.Document(new { Valid = true, site.Site, Warnings = warnings });
        return Task.CompletedTask;
    }
}
