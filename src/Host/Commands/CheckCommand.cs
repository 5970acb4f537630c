using System.CommandLine;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Structures;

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
        List<string> warnings = [.. LoadWarnings(path, site, model)];
        warnings.ForEach(Output.Warn);
        output.Line($"{path} is valid: site {site.Site}, {site.Sources.Count} source(s), " +
            (model is null ? "no structural model." : $"a model with {model.Parameters.Count} parameter(s) and {model.Sensors.Count} sensor(s)."));
        output.Document(new { Valid = true, site.Site, Warnings = warnings });
        return Task.CompletedTask;
    }

    // A model may be meant only for stiffnesses, so loads that cannot be found are an error only where they are asked for.
    private static IEnumerable<string> LoadWarnings(string path, SiteSettings site, StructuralModel? model)
    {
        if (site.Loads is { Enabled: false } || (site.Loads is null && (model is null || site.Model is PierSettings)))
        {
            return [];
        }
        var (problems, warnings) = LoadConditions.Of(model ?? throw new InputException(path, "loads: they need a `model`; add one, or take this section out"), site.Loads ?? new());
        return problems.Count > 0 && site.Loads is not null
            ? throw new InputException(string.Join('\n', problems.Select(problem => $"{path}: loads: {problem}")))
            : problems.Concat(warnings).Select(warning => $"loads: {warning}");
    }
}
