using System.CommandLine;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Host.Commands;

/// <summary>The options that override the <c>analysis</c> settings.</summary>
internal sealed class AnalysisOptions
{
    private readonly Option<string> band = new("--band") { HelpName = "LO:HI", Description = "The frequencies to report, in Hz. Default: all that the record resolves." };
    private readonly Option<int?> blockRows = new("--block-rows") { HelpName = "N", Description = "Block rows of the Hankel matrix. Default: chosen from the data." };
    private readonly Option<int?> maxOrder = new("--max-order") { HelpName = "N", Description = "The highest model order. Default: chosen from the data." };

    public AnalysisOptions(Command command)
    {
        command.Add(band);
        command.Add(blockRows);
        command.Add(maxOrder);
    }

    public AnalysisSettings Apply(ParseResult arguments, AnalysisSettings settings) => settings with
    {
        Band = arguments.GetValue(band) is { } text ? ParseBand(text) : settings.Band,
        BlockRows = InRange(arguments, blockRows, AnalysisSettings.FewestBlockRows, AnalysisSettings.MostBlockRows) ?? settings.BlockRows,
        MaxOrder = InRange(arguments, maxOrder, AnalysisSettings.LowestOrder, AnalysisSettings.HighestOrder) ?? settings.MaxOrder,
    };

    private static double[] ParseBand(string text)
    {
        const System.Globalization.NumberStyles Plain = System.Globalization.NumberStyles.Float;
        return text.Split(':') is [var first, var second] && double.TryParse(first, Plain, null, out var low) && double.TryParse(second, Plain, null, out var high)
            && !new AnalysisSettings { Band = [low, high] }.Check().Any()
            ? [low, high]
            : throw new InputException($"--band must be two frequencies in Hz, the lower first, such as 0.5:20; it is '{text}'");
    }

    private static int? InRange(ParseResult arguments, Option<int?> option, int lowest, int highest)
    {
        var value = arguments.GetValue(option);
        return value < lowest || value > highest ? throw new InputException($"{option.Name} must be from {lowest} to {highest}; it is {value}") : value;
    }
}
