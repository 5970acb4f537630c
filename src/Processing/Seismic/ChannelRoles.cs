using System.Text.RegularExpressions;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>Tells where a channel stands and which way it points.</summary>
internal static partial class ChannelRoles
{
    public const string Vertical = "vertical";
    public const string Unstated = "unstated";

    /// <summary>The settings decide where they name any of the record's channels; otherwise the stated locations do.</summary>
    public static HashSet<string> Ground(IReadOnlyList<Channel> channels, EarthquakeSettings settings)
    {
        var named = channels.Select(c => c.Id).Where(settings.IsGround).ToHashSet();
        if (named.Count > 0)
        {
            return named;
        }
        // A strong-motion station with one triaxial recorder and no locations is a ground station.
        var groundStation = channels.Count <= 3 && channels.All(c => c.Station is not null && string.IsNullOrWhiteSpace(c.Location));
        return [.. channels.Where(c => groundStation || IsOnGround(c.Location ?? "")).Select(c => c.Id)];
    }

    /// <summary>A word that channels share when they lie along one axis.</summary>
    public static string Direction(Channel channel)
    {
        var stated = channel.Orientation?.Trim().ToLowerInvariant() ?? "";
        if (Azimuth().Match(stated) is { Success: true } azimuth)
        {
            // Sensors of one axis can be listed a few degrees apart.
            return $"azimuth-{(int)Math.Round(int.Parse(azimuth.Groups[1].Value) / 10.0) * 10 % 180}";
        }
        var word = stated.Length > 0 ? stated : channel.Id[(channel.Id.LastIndexOf('.') + 1)..].ToLowerInvariant();
        return word switch
        {
            "up" or "down" or "vertical" or "z" => Vertical,
            "long" or "longitudinal" => "longitudinal",
            "tran" or "transverse" => "transverse",
            "x" or "y" or "h1" or "h2" or "radial" => word,
            _ => Unstated,
        };
    }

    private static bool IsOnGround(string location) => GroundWords().IsMatch(location) && !location.Contains("deck", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^([0-9]{1,3})\s*(deg|$)")]
    private static partial Regex Azimuth();

    [GeneratedRegex(@"\b(ground|grnd|free.?field|footing|foundation|base|pile|embankment|downhole)", RegexOptions.IgnoreCase)]
    private static partial Regex GroundWords();
}
