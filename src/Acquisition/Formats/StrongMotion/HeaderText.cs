using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.StrongMotion;

/// <summary>Picks facts out of the free text that heads a strong-motion channel.</summary>
internal static class HeaderText
{
    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    /// <summary>The rest of the line after a label, or null where the label is absent.</summary>
    public static string? After(this string line, string label) =>
        line.IndexOf(label, StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? line[(at + label.Length)..].Trim() : null;

    public static string Before(this string line, string label) =>
        (line.IndexOf(label, StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? line[..at] : line).Trim();

    public static string Columns(this string line, int first, int count) => line.PadRight(first + count).Substring(first, count).Trim();

    public static string FirstWord(this string text) => text.Before(" ");

    public static string? NullIfEmpty(this string? text) => string.IsNullOrEmpty(text) ? null : text;

    /// <summary>A time from header numbers; null where they are not a date.</summary>
    public static double? TimeOf(double year, double month, double day, double hour, double minute, double second) =>
        year >= 1900 && hour is >= 0 and < 24 && minute is >= 0 and < 60 && second is >= 0 and < 61
            ? Stamp.MidnightS((int)year, (int)month, (int)day) + hour * 3600 + minute * 60 + second
            : null;

    /// <summary>
    /// The first date and time in some text, such as <c>7/06/19, 03:16: 8.0 UTC</c>, <c>MAY 2, 1983 16:42 PDT</c> or
    /// <c>15 OCT 1979 - 2317 UTC</c>. With no zone it is UTC.
    /// </summary>
    public static (double TimeS, bool HasSeconds)? FindTime(string? text)
    {
        var words = ZeroFilled(text ?? "").ToLowerInvariant().Split([' ', ',', '(', ')', '-'], StringSplitOptions.RemoveEmptyEntries);
        for (var at = 0; at < words.Length; at++)
        {
            if (DateAt(words.AsSpan(at)) is var (midnightS, length))
            {
                var rest = words[(at + length)..];
                var (clockS, hasSeconds) = rest.Length > 0 ? Clock(rest[0]) : default;
                return (midnightS + clockS - 3600 * (rest.Take(2).Select(Stamp.ZoneOffsetHours).FirstOrDefault(hours => hours is not null) ?? 0), hasSeconds);
            }
        }
        return null;
    }

    /// <summary>Fortran pads with a blank where a clock would with a zero.</summary>
    private static string ZeroFilled(string text) =>
        string.Concat(text.Select((c, at) => c == ' ' && at >= 2 && text[at - 1] is ':' or '/' && char.IsAsciiDigit(text[at - 2]) ? '0' : c));

    private static (double MidnightS, int Words)? DateAt(ReadOnlySpan<string> words)
    {
        var (year, month, day, length) = words switch
        {
            [var word, ..] when word.Split('/') is [var a, var b, var c] => a.Length == 4 ? (Whole(a), Whole(b), Whole(c), 1) : (Whole(c), Whole(a), Whole(b), 1),
            [var a, var b, { Length: 4 } c, ..] => Month(a) > 0 ? (Whole(c), Month(a), Whole(b), 3) : (Whole(c), Month(b), Whole(a), 3),
            _ => default,
        };
        // Strong-motion records go back to 1933.
        year += year is < 0 or >= 100 ? 0 : year < 33 ? 2000 : 1900;
        return Stamp.MidnightS(year, month, day) is { } midnightS ? (midnightS, length) : null;
    }

    private static (double ClockS, bool HasSeconds) Clock(string word)
    {
        var parts = word.Length == 4 && Whole(word) >= 0 ? [word[..2], word[2..]] : word.Split(':');
        if (parts.Length < 2 || Whole(parts[0]) is < 0 or > 23 || Whole(parts[1]) is < 0 or > 59)
        {
            return default;
        }
        var minuteS = Whole(parts[0]) * 3600 + Whole(parts[1]) * 60;
        return parts.Length > 2 && double.TryParse(parts[2], out var seconds) && seconds is >= 0 and < 61 ? (minuteS + seconds, true) : (minuteS, false);
    }

    private static int Month(string word) => Array.FindIndex(Months, month => word.StartsWith(month, StringComparison.Ordinal)) + 1;

    private static int Whole(string word) => int.TryParse(word, out var number) ? number : -1;
}
