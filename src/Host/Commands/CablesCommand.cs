using System.CommandLine;
using System.Globalization;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Loads.Cables;

namespace BridgeMonitor.Host.Commands;

internal sealed class CablesCommand : CliCommand
{
    private static readonly int[] Orders = [1, 2, 3];
    private readonly Option<string> config = new("--config") { Description = "Settings with a `cables` section.", HelpName = "FILE", Required = true };
    private readonly Option<string> name = new("--cable") { Description = "Only the cable of this name.", HelpName = "NAME" };
    private readonly Option<string> frequencies =
        new("--frequencies") { Description = "Measured frequencies of one cable, to find its tension from.", HelpName = "HZ,HZ" };

    public CablesCommand()
        : base("cables",
            "Give cables' frequencies and Irvine's parameter, or a tension from measured frequencies.", "bridgemon cables --config config/examples/geierlay.yaml")
    {
        Add(config);
        Add(name);
        Add(frequencies);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var (path, wanted) = (arguments.GetRequiredValue(config), arguments.GetValue(name));
        var chosen = SettingsFile.LoadOrDefault(path).Cables.Where(cable => wanted is null || cable.Name == wanted).ToList();
        var measured = arguments.GetValue(frequencies)?.Split(',').Select(ReadFrequency).ToList();
        if (chosen.Count == 0 || (measured is not null && chosen.Count > 1))
        {
            throw new InputException(
                path, chosen.Count > 0 ? "has several cables; say with --cable whose frequencies these are" : $"has no cable {wanted}".TrimEnd() + " under `cables`");
        }
        var cables = chosen.Select(Cable.AsStated).Select(cable => new
        {
            cable.Settings.Name,
            cable.TensionN,
            cable.SagM,
            cable.Irvine,
            OutOfPlaneHz = Array.ConvertAll(Orders, cable.OutOfPlaneHz),
            AntisymmetricHz = Array.ConvertAll(Orders, cable.AntisymmetricHz),
            SymmetricHz = Array.ConvertAll(Orders, cable.SymmetricHz),
            Measured = measured is null ? null : CableTension.Of(cable.Settings, measured),
        }).ToList();
        output.Table(
            ["Cable", "Tension (kN)", "Sag (m)", "Irvine", "Out of plane (Hz)", "Antisymmetric (Hz)", "Symmetric (Hz)"],
            cables.Select(c =>
                new[] { c.Name, $"{c.TensionN / 1e3:G6}", $"{c.SagM:G4}", $"{c.Irvine:G5}", List(c.OutOfPlaneHz), List(c.AntisymmetricHz), List(c.SymmetricHz) }));
        if (cables[0].Measured is { TensionN: var tension } found)
        {
            output.Line(tension.Identifiable
                ? $"Measured tension: {tension.Value / 1e3:G5} kN, deviation {tension.Std / 1e3:G2} kN, from {found.Modes} of the {measured!.Count} frequencies."
                : $"No tension can be given: {tension.Reason}.");
        }
        output.Document(new { Cables = cables });
        return Task.CompletedTask;
    }

    private static MeasuredFrequency ReadFrequency(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var hz) && hz is >= 1e-4 and <= 1e5
            ? new(hz)
            : throw new InputException($"--frequencies: '{text}' is not a frequency in Hz; write them as 1.02,2.05,3.07");

    private static string List(double[] frequenciesHz) => string.Join("  ", frequenciesHz.Select(hz => $"{hz:F3}"));
}
