using System.Text.RegularExpressions;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>A column's heading, split into its name and its unit as typed.</summary>
internal sealed partial record Heading(string Name, string UnitText)
{
    private static readonly char[] WordBreaks = [' ', '_', '-', '.', '/', '(', ')', ','];

    private static readonly string[] TimeWords =
    [
        "time", "times", "timestamp", "datetime", "date", "seconds", "milliseconds", "elapsed", "epoch", "unix", "unixtime", "utc", "millis", "micros",
        "zeit", "datum", "temps", "tiempo", "tempo", "tijd", "tid",
    ];

    /// <summary>Square brackets at the end always hold a unit. Others do only if it is a known one, so <c>deck (north)</c> is all name.</summary>
    public static Heading Parse(string text)
    {
        text = text.Replace("\"\"", "\"").Replace('\u00a0', ' ').Replace("\u200b", "").Trim();
        foreach (var bracket in Bracketed().Matches(text).Reverse())
        {
            var (unit, after) = (bracket.Groups[1].Value.Trim(), text[(bracket.Index + bracket.Length)..]);
            if (after == "" ? IsUnit(unit) || bracket.Value[0] == '[' && !int.TryParse(unit, out _) : IsUnit(unit) && (unit.Length > 1 || unit == "g"))
            {
                return new((text[..bracket.Index].TrimEnd(' ', '_') + after).Trim(), unit);
            }
        }
        foreach (var link in (ReadOnlySpan<string>)[" in ", " / ", ", "])
        {
            if (text.LastIndexOf(link, StringComparison.OrdinalIgnoreCase) is > 0 and var at && IsUnit(text[(at + link.Length)..]))
            {
                return new(text[..at].TrimEnd(), text[(at + link.Length)..]);
            }
        }
        return UnitSuffix().Match(text) is { Success: true } suffix
            ? new(suffix.Groups["name"].Value, suffix.Groups["unit"].Value.Replace("m_s", "m/s", StringComparison.OrdinalIgnoreCase))
            : new(text, "");
    }

    /// <summary>True for a unit of measurement, of time or of frequency.</summary>
    public static bool IsUnit(string text) =>
        Units.TryParse(text, out _) || SecondsPer(text) is not null || text.ToLowerInvariant() is "hz" or "counts" or "count" or "utc" or "-";

    public bool IsCounts => UnitText.ToLowerInvariant() is "counts" or "count";

    /// <summary>The length of the heading's unit of time, as in <c>time [ms]</c>, <c>time [unix ms]</c> or <c>time_ms</c>.</summary>
    public double? SecondsPerUnit => Split(UnitText).Concat(Words.TakeLast(1)).Select(SecondsPer).FirstOrDefault(seconds => seconds is not null);

    /// <summary>False where a number under this heading cannot be turned into seconds, as with <c>time [samples]</c>.</summary>
    public bool HasUnitOfTime =>
        UnitText is "" or "-" || Zone is not null || Split(UnitText) is [var word, ..] && (SecondsPer(word) is not null || word is "unix" or "epoch" or "posix");

    /// <summary>The zone of a heading such as <c>time (CET)</c> or <c>Date Time, GMT-07:00</c>, as <see cref="LocalClock"/> takes it.</summary>
    public string? Zone => StatedOffset().Match($"{Name} {UnitText}") is { Success: true } offset
        ? offset.Groups[1].Value
        : Words.Concat(Split(UnitText)).Select(Stamp.ZoneOffsetHours).FirstOrDefault(hours => hours is not null)?.ToString("+0;-0");

    public bool NamesTime => !Units.TryParse(UnitText, out _)
        && (SecondsPer(UnitText) is not null || Words is ["t" or "ts" or "s" or "sec" or "ms"] or ["t", "s" or "ms" or "us"] || Words.Any(TimeWords.Contains));

    public bool NamesDate => Words.Any(word => word is "date" or "datetime" or "datum");

    public bool NamesRowNumber => Words is [] or ["index" or "idx" or "row" or "record" or "sample" or "no" or "nr" or "n" or "#" or "id"] or ["unnamed:", "0"];

    /// <summary>True for a column that says which sensor a row belongs to.</summary>
    public bool NamesSensor => UnitText == "" && Words is ["sensor" or "channel" or "device" or "node" or "axis" or "mode" or "id"] or [_, "id"];

    public bool NamesTemperature => Words.Any(word => word is "temp" or "temperature" or "temperatur");

    public bool NamesBattery => Battery().IsMatch(Name);

    private string[] Words => Split(Name);

    private static string[] Split(string text) => text.ToLowerInvariant().Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries);

    private static double? SecondsPer(string unit) => unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "usec" or "micros" or "microseconds" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        "min" or "minutes" => 60,
        "h" or "hr" or "hours" => 3600,
        "d" or "day" or "days" => 86400,
        _ => null,
    };

    [GeneratedRegex(@"[\[({<]([^\[\](){}<>]*)[\])}>]")]
    private static partial Regex Bracketed();

    // A last `g` alone may name girder G or the ground, so it counts only after the name of an acceleration.
    [GeneratedRegex(@"^(?<name>.+?)[ _/](?<unit>mg|gal|c?m[/_]s\^?2|microstrain|ustrain|deg_?c)$"
        + @"|^(?<name>(?=.*acc).+|a?_?[xyz]|a\d+)[ _/](?<unit>g)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitSuffix();

    [GeneratedRegex(@"(?:UTC|GMT) ?([+-]\d[\d:]*)", RegexOptions.IgnoreCase)]
    private static partial Regex StatedOffset();

    [GeneratedRegex("bat|suppl|power|vcc|vdd", RegexOptions.IgnoreCase)]
    private static partial Regex Battery();
}
