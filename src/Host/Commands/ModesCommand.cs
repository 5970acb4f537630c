using System.CommandLine;
using BridgeMonitor.Host.Reports;
using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Host.Commands;

internal sealed class ModesCommand : CliCommand
{
    private readonly RecordingArguments recording;
    private readonly AnalysisOptions analysis;
    private readonly ChannelsOption channels;
    private readonly ChannelsOption inputs;
    private readonly Option<string> report = new("--report") { HelpName = "FILE.html", Description = "Write a page with the stabilisation diagram and the shapes." };
    private readonly Option<bool> peaks = new("--peaks") { Description = "Also list the peaks of the spectrum, with half-power damping, as a cross-check." };
    private readonly Option<bool> poles = new("--poles") { Description = "Also list every pole of the stabilisation diagram, and why it was kept or dropped." };

    public ModesCommand()
        : base("modes", "Identify frequencies, damping and shapes, with their standard deviations.", "bridgemon modes deck.csv --band 0.5:20 --report modes.html")
    {
        recording = new(this);
        channels = new(this, "--channels", "The channels to analyse. Default: all of motion or strain.");
        inputs = new(this, "--inputs", "Measured inputs, such as support motions or a shaker's force.");
        analysis = new(this);
        Add(report);
        Add(peaks);
        Add(poles);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = recording.Settings(arguments);
        var settings = analysis.Apply(arguments, site.Analysis);
        var inputIds = arguments.GetValue(inputs) ?? [];
        var outputIds = arguments.GetValue(channels) is { Length: > 0 } named ? named : [.. settings.Channels.Except(inputIds)];
        var aligned = Recording.Align(recording.Read(arguments, site), site.Alignment, Output.Warn);
        var whole = aligned.Data;
        var outputs = outputIds.Length > 0 ? whole.Select(outputIds) : whole.Where(channel => channel.IsResponse && !inputIds.Contains(channel.Id));
        var result = inputIds.Length == 0
            ? new ModalIdentifier(settings with { Channels = outputIds }).Identify(outputs.Channels.Count > 0 ? outputs : whole)
            : new InputOutputIdentifier(settings).Identify(whole.Select(inputIds), outputs);

        var path = arguments.GetValue(report);
        var spectra = path is not null || arguments.GetValue(peaks) ? FrequencyDomainDecomposition.Of(outputs, result.Bands[^1].LowHz, result.Bands[0].HighHz) : null;
        if (path is not null)
        {
            ModesReport.Page(string.Join(", ", recording.Paths(arguments)), outputs, result, spectra!).Save(path);
        }
        Print(output, aligned, result, arguments.GetValue(peaks) ? spectra : null, arguments.GetValue(poles));
        return Task.CompletedTask;
    }

    private static void Print(Output output, AlignedRecording aligned, ModalResult result, FrequencyDomainDecomposition? spectra, bool withPoles)
    {
        foreach (var note in result.Notes)
        {
            Output.Warn(note);
        }
        output.Document(new
        {
            result.Modes,
            result.Tones,
            result.Mac,
            result.Macx,
            result.Bands,
            Clocks = ClockTable.Rows(aligned.Clocks),
            aligned.ShapesReliable,
            spectra?.Peaks,
            Poles = withPoles ? result.Diagram : null,
        });
        if (result.Modes.Count > 0)
        {
            output.Table(ModesReport.ModeHeadings, ModesReport.ModeRows(result));
        }
        foreach (var remark in ModesReport.Remarks(result))
        {
            output.Line(remark);
        }
        ClockTable.Print(aligned.Clocks, output);
        if (spectra is not null)
        {
            output.Table(ModesReport.PeakHeadings, ModesReport.PeakRows(spectra));
        }
        if (withPoles)
        {
            output.Table(ModesReport.PoleHeadings, ModesReport.PoleRows(result));
        }
    }
}
