using System.CommandLine;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Structures.Updating;

namespace BridgeMonitor.Host.Commands;

internal sealed class ModelCommand : CliCommand
{
    private const int DefaultModes = 20;
    private readonly Option<string> config = new("--config") { Description = "Settings with a model.", HelpName = "FILE", Required = true };
    private readonly NumberOption count;

    public ModelCommand()
        : base("model", "Print a model's modes, and which of its parameters the sensors can identify.", "bridgemon model --config config/examples/two-span.yaml --modes 6")
    {
        Add(config);
        count = new(this, "--modes", "N", $"How many of the lowest modes you expect to measure. Left out, up to {DefaultModes}.", 1, 60, whole: true);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var path = arguments.GetRequiredValue(config);
        var model = SettingsFile.Load(path).BuildModel() ?? throw new InputException(path, "has no `model`; see docs/models.md");
        model.Warnings.ToList().ForEach(Output.Warn);
        var updater = new ModelUpdater(model);
        var modes = updater.ExpectedModes().Take((int)(arguments.GetValue(count) ?? DefaultModes)).ToList();
        var expected = updater.Update(modes);

        output.Line($"{model.FullSize} degrees of freedom{(model.Size < model.FullSize ? $", reduced to {model.Size}" : "")}. At the starting values:");
        output.Table(
            ["Mode", "Frequency (Hz)", "Damping (%)", "Shape at the sensors"],
            modes.Select((mode, i) => new[]
            {
                $"{i + 1}", $"{mode.FrequencyHz:G5}", $"{mode.DampingRatio * 100:F2}", string.Join("  ", mode.Shape.Select(entry => $"{entry.Key} {entry.Value:+0.00;-0.00}")),
            }));
        if (model.Parameters.Count > 0)
        {
            output.Line("From one window that gives these modes, with frequencies to 0.3%, shapes to 0.02 and damping to 15%:");
            output.Table(
                ["Parameter", "Label", "Start", "Identifiable"],
                model.Parameters.Select(p => new[]
                {
                    p.Name, p.Label, $"{p.Start:G5}", expected.Parameters[p.Name] is { Std: { } std } ? $"yes, to {100 * std / p.Start:F2}%" : $"no: {expected.Parameters[p.Name].Reason}",
                }));
        }
        output.Document(new
        {
            DegreesOfFreedom = model.FullSize,
            ReducedTo = model.Size < model.FullSize ? model.Size : (int?)null,
            Modes = modes.Select(mode => new { mode.FrequencyHz, mode.DampingRatio, mode.Shape }),
            expected.Parameters,
        });
        return Task.CompletedTask;
    }
}
