using System.CommandLine;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Host.Commands;

/// <summary>The options that override the <c>analysis</c> settings.</summary>
internal sealed class AnalysisOptions
{
    private readonly Option<string> band = new("--band") { HelpName = "LO:HI", Description = "The frequencies to report, in Hz. Default: all that the record resolves." };
    private readonly NumberOption blockRows;
    private readonly NumberOption maxOrder;

    public AnalysisOptions(Command command)
    {
        command.Add(band);
        blockRows = new(
            command, "--block-rows", "N", "Block rows of the Hankel matrix. Default: chosen from the data.",
            AnalysisSettings.FewestBlockRows, AnalysisSettings.MostBlockRows, whole: true);
        maxOrder = new(
            command, "--max-order", "N", "The highest model order. Default: chosen from the data.",
            AnalysisSettings.LowestOrder, AnalysisSettings.HighestOrder, whole: true);
    }

    public AnalysisSettings Apply(ParseResult arguments, AnalysisSettings settings) => settings with
    {
        Band = arguments.GetValue(band) is { } text ? ParseBand(text) : settings.Band,
        BlockRows = (int?)arguments.GetValue(blockRows) ?? settings.BlockRows,
        MaxOrder = (int?)arguments.GetValue(maxOrder) ?? settings.MaxOrder,
    };

    private static double[] ParseBand(string text)
    {
        const System.Globalization.NumberStyles Plain = System.Globalization.NumberStyles.Float;
        return text.Split(':') is [var first, var second] && double.TryParse(first, Plain, null, out var low) && double.TryParse(second, Plain, null, out var high)
            && !new AnalysisSettings { Band = [low, high] }.Check().Any()
            ? [low, high]
            : throw new InputException($"--band must be two frequencies in Hz, the lower first, such as 0.5:20; it is '{text}'");
    }
}
