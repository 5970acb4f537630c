using System.Text.Json;
using System.Text.Json.Nodes;
using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>Puts a change into the sentence that an engineer reads, and the figures behind it.</summary>
internal static class ChangeWording
{
    private const int MostModesNamed = 6;

    public static string Message(Diagnosis diagnosis, ChangeSize size, Onset onset, Baseline baseline)
    {
        var since = $"{(onset.Gradual ? "gradually since about" : "since")} {UtcTime.ToDate(onset.TimeS):d MMMM yyyy HH:mm} UTC";
        var weather = baseline.Weather.Basis switch
        {
            TemperatureBasis => "temperature does not explain it",
            PrincipalCurve => "no temperature is measured, but the modes have not moved together as they do with the weather",
            _ => "no temperature is measured, so the weather cannot be ruled out",
        };
        var main = diagnosis.Main;
        var headline = main.Parameter is null ? $"Equivalent stiffness {Amount(main)} {main.Label}" : $"{main.Label} {Amount(main)}";
        var candidates = diagnosis.Candidates.Count == 0 ? "" : $" The data cannot tell apart: {List(diagnosis.Candidates, ", or ")}.";
        var others = diagnosis.Others.Count == 0 ? "" : $" Also changed: {List(diagnosis.Others, ", ")}.";
        return $"{headline} {since}; {weather}.{candidates}{others}{Frequencies(size)}";
    }

    public static JsonObject Figures(Diagnosis diagnosis, ChangeSize size, Onset onset, Evidence evidence)
    {
        var baseline = evidence.Baseline;
        var baselineHz = baseline.Modes.Names.Index().ToDictionary(mode => mode.Item, mode => Math.Exp(baseline.Modes.Centre(mode.Index) / 100));
        var figures = new
        {
            Strength = Math.Round(evidence.Strength(size.Visible), 2),
            size.Windows,
            onset.Gradual,
            TemperatureChannel = baseline.Weather.Thermometer,
            ThermalLagHours = (baseline.Weather.Basis as TemperatureBasis)?.LagH,
            Modes = size.Modes.Names.Select((name, i) => new
            {
                Mode = name,
                BaselineHz = Math.Round(baselineHz[name], 5),
                ChangePercent = Math.Round(Sample.Percent(size.Modes.Mean[i]), 3),
                StdPercent = Math.Round(size.Modes.Std(i), 3),
            }),
            Parameters = size.Parameters?.Names.Select((name, i) => new
            {
                Parameter = name,
                ChangePercent = Math.Round(Sample.Percent(size.Parameters.Mean[i]), 2),
                StdPercent = Math.Round(size.Parameters.Std(i), 2),
            }),
            Candidates = diagnosis.Candidates.Count > 0 ? diagnosis.Candidates : null,
        };
        return JsonSerializer.SerializeToNode(figures, Json.Options)!.AsObject();
    }

    private static string List(IEnumerable<Explanation> explanations, string separator) =>
        string.Join(separator, explanations.Select(explanation => $"{explanation.Label} {Amount(explanation)}"));

    private static string Amount(Explanation change)
    {
        var format = change.StdPercent >= 0.95 ? "0" : change.StdPercent >= 0.095 ? "0.0" : "0.00";
        return $"{(change.ChangePercent < 0 ? "down" : "up")} {Math.Abs(change.ChangePercent).ToString(format)}% ± {change.StdPercent.ToString(format)}%";
    }

    private static string Frequencies(ChangeSize size)
    {
        var (modes, title) = size.SignIsKnown ? (size.Modes, "Frequencies") : (size.Visible, "Frequencies, apart from their common movement");
        var clearest = Enumerable.Range(0, modes.Names.Length).OrderByDescending(i => Math.Abs(modes.Mean[i]) / modes.Std(i));
        var named = clearest.Where((i, rank) => rank == 0 || Math.Abs(modes.Mean[i]) > 2 * modes.Std(i)).Take(MostModesNamed).Order();
        return $" {title}: {string.Join(", ", named.Select(i => $"{modes.Names[i]} {Sample.Percent(modes.Mean[i]):+0.00;-0.00}%"))}.";
    }
}
