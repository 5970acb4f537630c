using System.Globalization;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Host.Configuration;

/// <summary>Turns one typed word or number into a value, or throws a <see cref="FormatException"/> that says what was expected.</summary>
internal static class SettingsScalars
{
    private static readonly string[] DateFormats =
        ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    public static object Parse(string text, Type type, string folder) => type switch
    {
        _ when type == typeof(string) => text,
        _ when type == typeof(double) => Number(text),
        _ when type == typeof(int) => (int)Whole(text, int.MaxValue),
        _ when type == typeof(long) => (long)Whole(text, 1L << 53),
        _ when type == typeof(bool) => text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw new FormatException($"'{text}' is not true or false"),
        },
        _ when type == typeof(DateTimeOffset) => Date(text),
        _ when type == typeof(Secret) => Reveal(text, folder),
        _ => Member(text, type),
    };

    public static DateTimeOffset Date(string text) =>
        DateTimeOffset.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date
            : throw new FormatException($"'{text}' is not a date such as 2026-03-01T04:00:00Z");

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new FormatException($"'{text}' is not a number; write it with a decimal point and no unit");

    private static double Whole(string text, double largest) =>
        Number(text) is var number && double.IsInteger(number) && Math.Abs(number) <= largest
            ? number
            : throw new FormatException($"'{text}' is not a whole number of at most {largest}");

    private static Enum Member(string text, Type type)
    {
        var members = Enum.GetValues(type).Cast<Enum>().ToList();
        var letters = text.Replace("-", "").Replace("_", "");
        return members.Find(member => member.ToString().Equals(letters, StringComparison.OrdinalIgnoreCase))
            ?? throw new FormatException($"'{text}' is not one of {string.Join(", ", members.Select(Json.Word))}");
    }

    private static Secret Reveal(string text, string folder)
    {
        if (text.StartsWith("env:"))
        {
            return new(Environment.GetEnvironmentVariable(text[4..]) ?? throw new FormatException($"the environment variable {text[4..]} is not set"));
        }
        try
        {
            return new(text.StartsWith("file:") ? File.ReadAllText(Path.GetFullPath(text[5..], folder)).Trim() : text);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new FormatException($"cannot read the secret: {e.Message}");
        }
    }
}
