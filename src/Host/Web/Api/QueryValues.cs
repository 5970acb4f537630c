using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Web.Api;

/// <summary>Reads the query parameters that several routes share.</summary>
internal static class QueryValues
{
    public const string TimeHelp = "ISO 8601, such as 2026-03-01T04:00Z. UTC unless it says otherwise.";
    public const string PointsHelp = "About how many points each series is thinned to, from 1 to 10000.";
    public const string LimitHelp = "The most to list, from 1 to 10000.";
    private const int LargestCount = 10_000;

    /// <summary>Either end may be left out, and both are included.</summary>
    public static (double FromS, double ToS) Range(string? from, string? to)
    {
        var range = (FromS: Time("from", from) ?? double.MinValue, ToS: Time("to", to) ?? double.MaxValue);
        return range.FromS <= range.ToS ? range : throw new InputException("from is later than to");
    }

    public static int Count(string name, int count) =>
        count is >= 1 and <= LargestCount ? count : throw new InputException($"{name} must be from 1 to {LargestCount}, not {count}");

    private static double? Time(string name, string? text)
    {
        try
        {
            return text is null ? null : UtcTime.ToSeconds(SettingsScalars.Date(text));
        }
        catch (FormatException e)
        {
            throw new InputException($"{name}: {e.Message}");
        }
    }
}
