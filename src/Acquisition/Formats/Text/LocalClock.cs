using System.Globalization;

namespace BridgeMonitor.Acquisition.Formats.Text;

/// <summary>Turns a rising run of wall-clock readings into UTC.</summary>
internal sealed class LocalClock(string? zoneName)
{
    private const double QuarterHourS = 900;
    private readonly TimeZoneInfo? zone = zoneName is null ? null : FindZone(zoneName);
    private double quarter = double.NaN;
    private double summerOffsetS;
    private double winterOffsetS;
    private double latestS = double.NegativeInfinity;
    private double repeatedLocalS = double.NaN;

    /// <summary>A named zone or a fixed offset; null where it is neither.</summary>
    public static TimeZoneInfo? FindZone(string name)
    {
        var offset = name.StartsWith("UTC", StringComparison.OrdinalIgnoreCase) ? name[3..] : name;
        if (offset is ['+' or '-', .. var size] && TimeSpan.TryParseExact(size, [@"h\:mm", "hhmm", "%h"], CultureInfo.InvariantCulture, out var span))
        {
            return span.TotalHours <= 14 ? TimeZoneInfo.CreateCustomTimeZone(name, offset[0] == '-' ? -span : span, name, name) : null;
        }
        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out var found) ? found : null;
    }

    /// <summary>The hour that comes twice in autumn is taken as its first pass, until the readings step back.</summary>
    /// <param name="localS">The reading, in seconds since its own 1970.</param>
    public double ToUtc(double localS)
    {
        if (zone is null)
        {
            return localS;
        }
        if (Math.Floor(localS / QuarterHourS) != quarter)
        {
            quarter = Math.Floor(localS / QuarterHourS);
            var local = DateTime.SpecifyKind(UtcTime.ToDate(quarter * QuarterHourS), DateTimeKind.Unspecified);
            var offsets = zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local) : [zone.GetUtcOffset(local)];
            (summerOffsetS, winterOffsetS) = (offsets.Max().TotalSeconds, offsets.Min().TotalSeconds);
        }
        // An hourly table shows the same reading twice; a fast one with rounded stamps does so all the time.
        var secondPass = localS - summerOffsetS < latestS || localS == repeatedLocalS;
        var utcS = localS - (secondPass ? winterOffsetS : summerOffsetS);
        repeatedLocalS = double.IsFinite(latestS) && utcS - latestS >= 4 * QuarterHourS ? localS : double.NaN;
        return latestS = utcS;
    }
}
