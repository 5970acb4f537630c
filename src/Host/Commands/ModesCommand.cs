using System.CommandLine;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Host.Commands;

internal sealed class ModesCommand : CliCommand
{
    private readonly RecordingArguments recording;
    private readonly AnalysisOptions analysis;
    private readonly Option<string> channels = new("--channels") { HelpName = "a,b", Description = "The channels to analyse. Default: all of motion or strain." };
    private readonly Option<string> inputs = new("--inputs") { HelpName = "a,b", Description = "Measured inputs, such as support motions or a shaker's force." };

    public ModesCommand()
        : base("modes", "Identify frequencies, damping and shapes, with their standard deviations.", "bridgemon modes deck.csv --band 0.5:20 --report modes.html")
    {
        recording = new(this);
        Add(channels);
        Add(inputs);
        analysis = new(this);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = recording.Settings(arguments);
        var settings = analysis.Apply(arguments, site.Analysis);
        var (inputIds, outputIds) = (Ids(arguments, inputs), Ids(arguments, channels));
        var whole = recording.LoadWhole(arguments, site);
        var outputs = outputIds is not null ? whole.Select(outputIds)
            : inputIds is null ? whole
            : whole.Where(channel => !inputIds.Contains(channel.Id) && (settings.Channels.Count > 0 ? settings.Channels.Contains(channel.Id) : channel.IsResponse));
        var result = inputIds is null
            ? new ModalIdentifier(settings with { Channels = outputIds ?? settings.Channels }).Identify(outputs)
            : new InputOutputIdentifier(settings).Identify(whole.Select(inputIds), outputs);
        foreach (var note in result.Notes)
        {
            Output.Warn(note);
        }
        output.Document(new { result.Modes, result.Tones, result.Mac, result.Macx, result.Bands });
        output.Table(["Hz", "±", "Damping %", "±"], result.Modes.Select(m => new[] { $"{m.FrequencyHz:F4}", $"{m.FrequencyStdHz:F4}", $"{100 * m.DampingRatio:F2}", $"{100 * m.DampingStd:F2}" }));
        return Task.CompletedTask;
    }

    private static string[]? Ids(ParseResult arguments, Option<string> option)
    {
        var ids = arguments.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries);
        return ids is not null && (ids.Contains("") || ids.Distinct().Count() < ids.Length)
            ? throw new InputException($"{option.Name} must name each channel once, with commas between, such as a1,a2")
            : ids;
    }
}
