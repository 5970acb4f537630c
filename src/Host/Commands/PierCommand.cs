using System.CommandLine;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Host.Commands;

internal sealed class PierCommand : CliCommand
{
    private readonly RecordingArguments recording;
    private readonly Option<bool> direct = new("--direct") { Description = "Use the direct method alone, with no fit. It needs data with next to no noise." };
    private readonly Option<string> loaded = new("--loaded") { Description = "With no measured input: a second recording, with a mass on the deck.", HelpName = "PATH" };
    private readonly NumberOption addedMass;

    public PierCommand()
        : base("pier", "Identify the stiffness, mass and damping of a pier and its foundation.", "bridgemon pier shaker-test.csv --config config/examples/pier-forced.yaml")
    {
        recording = new(this, configRequired: true);
        Add(direct);
        Add(loaded);
        addedMass = new(this, "--added-mass", "KG", "The mass on the deck during --loaded.", 1, 1e9);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var result = Identify(arguments, recording.Settings(arguments));
        var lumped = result.LumpedModel();
        var impedance = Enumerable.Range(0, 11).Select(hz => result.ImpedanceAt(hz)).ToList();
        output.Line($"Procedure: {result.Procedure}.");
        if (result.Misfit is null)
        {
            output.Table(["Quantity", "Value (SI)", "Deviation", "Note"], result.Parameters.Select(Row));
            output.Table([$"Lumped foundation, link {result.Geometry.LinkLength} m", "Value (SI)", "Deviation", "Note"], lumped.Select(Row));
            output.Table(
                ["Impedance at (Hz)", "Sway (N/m)", "Coupling (N/rad)", "Rocking (N m/rad)"],
                impedance.Select(point => new[] { $"{point.FrequencyHz}", Cell(point.Sway), Cell(point.Coupling), Cell(point.Rocking) }));
        }
        else
        {
            Output.Warn(result.Misfit);
        }
        if (result.ModalScales is { } scales)
        {
            output.Table(["Mode (Hz)", "Modal mass (kg)", "Deviation", "Note"], scales.Select(s => Row(new($"{s.FrequencyHz:F4}, loaded {s.LoadedFrequencyHz:F4}", s.ModalMassKg))));
        }
        output.Document(new
        {
            result.Procedure,
            Fits = result.Misfit is null,
            result.Misfit,
            result.Parameters,
            LumpedModel = lumped,
            PierStiffnessMatrix = result.PierStiffnessMatrix(),
            Impedance = impedance,
            result.ChannelMisfits,
            result.ModalScales,
        });
        return Task.CompletedTask;
    }

    private static string[] Row(KeyValuePair<string, Estimate> entry) =>
    [
        entry.Key,
        entry.Value.Value?.ToString("G5") ?? "not identifiable",
        entry.Value is { Std: > 0, Value: { } value } ? $"{100 * entry.Value.Std / Math.Abs(value):F2}%" : "",
        entry.Value.Reason ?? "",
    ];

    private static string Cell(Impedance z) => $"{z.Real.Value?.ToString("0.000e0") ?? "?"} {z.Imaginary.Value?.ToString("+0.000e0;-0.000e0") ?? "+?"}i";

    private PierResult Identify(ParseResult arguments, SiteSettings site)
    {
        var pier = site.Model as PierSettings ?? throw new InputException("the settings need a `model` of `type: pier`; see config/examples/pier-forced.yaml");
        var (loadedPath, addedMassKg) = (arguments.GetValue(loaded), arguments.GetValue(addedMass));
        if (loadedPath is null != addedMassKg is null || (loadedPath is not null && arguments.GetValue(direct)))
        {
            throw new InputException("--loaded and --added-mass go together, and not with --direct");
        }
        var identifier = new PierIdentifier(pier);
        identifier.Model.Warnings.ToList().ForEach(Output.Warn);
        var data = recording.LoadWhole(arguments, site);
        if (loadedPath is null)
        {
            return arguments.GetValue(direct) ? identifier.IdentifyDirectly(data, Output.Warn) : identifier.Identify(data, Output.Warn);
        }
        var heavier = Recording.Combine(RecordingSet.ReadInTimeOrder([loadedPath], site.Input, Output.Warn), site.Alignment, Output.Warn);
        IReadOnlyList<Mode> Modes(SampleBlock block) => new ModalIdentifier(site.Analysis).Identify(block.Select(pier.Channels.Responses)).Modes;
        return identifier.IdentifyWithAddedMass(Modes(data), Modes(heavier), addedMassKg!.Value);
    }
}
