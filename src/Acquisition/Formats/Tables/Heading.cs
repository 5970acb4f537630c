namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>A column's heading, split into its name and its unit as typed.</summary>
internal sealed record Heading(string Name, string UnitText)
{
    private static readonly char[] WordBreaks = [' ', '_', '-', '.', '/', '(', ')'];

    /// <summary>Square brackets always hold a unit. Round ones do only if it is a known one, so <c>deck (north)</c> is all name.</summary>
    public static Heading Parse(string text)
    {
        text = text.Replace("\"\"", "\"").Replace('\u00a0', ' ').Replace("\u200b", "").Trim();
        var open = text.EndsWith(']') ? text.LastIndexOf('[') : text.EndsWith(')') ? text.LastIndexOf('(') : -1;
        if (open >= 0 && text[(open + 1)..^1].Trim() is var unit && (text[open] == '[' && !int.TryParse(unit, out _) || IsUnit(unit)))
        {
            return new(text[..open].TrimEnd(' ', '_'), unit);
        }
        foreach (var link in (ReadOnlySpan<string>)[" in ", " / ", ", "])
        {
            if (text.LastIndexOf(link, StringComparison.OrdinalIgnoreCase) is > 0 and var at && IsUnit(text[(at + link.Length)..]))
            {
                return new(text[..at].TrimEnd(), text[(at + link.Length)..]);
            }
        }
        return new(text, "");
    }

    /// <summary>True for a unit of measurement, of time or of frequency.</summary>
    public static bool IsUnit(string text) =>
        Units.TryParse(text, out _) || SecondsPer(text) is not null || text.ToLowerInvariant() is "hz" or "counts" or "count" or "utc" or "-";

    public bool IsCounts => UnitText.ToLowerInvariant() is "counts" or "count";

    /// <summary>The length of the heading's unit of time, as in <c>time [ms]</c> or <c>time_ms</c>.</summary>
    public double? SecondsPerUnit => SecondsPer(UnitText) ?? (Words.Length > 0 ? SecondsPer(Words[^1]) : null);

    public bool NamesTime => !Units.TryParse(UnitText, out _) && (SecondsPer(UnitText) is not null || Words is ["t" or "ts" or "s" or "sec"] or ["t", "s" or "ms"] || Words.Any(word =>
        word is "time" or "times" or "timestamp" or "datetime" or "date" or "seconds" or "elapsed" or "epoch" or "unix" or "unixtime" or "utc" or "millis"
            or "zeit" or "datum" or "temps" or "tiempo" or "tempo" or "tijd" or "tid"));

    public bool NamesDate => Words.Any(word => word is "date" or "datetime" or "datum");

    public bool NamesRowNumber => Words is [] or ["index" or "idx" or "row" or "record" or "sample" or "no" or "nr" or "n" or "#" or "id"] or ["unnamed:", "0"];

    public bool NamesTemperature => Words.Any(word => word is "temp" or "temperature" or "temperatur");

    private string[] Words => Name.ToLowerInvariant().Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries);

    private static double? SecondsPer(string unit) => unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "microseconds" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        "min" or "minutes" => 60,
        "h" or "hr" or "hours" => 3600,
        "d" or "day" or "days" => 86400,
        _ => null,
    };
}
