namespace BridgeMonitor.Host.Web.Api;

/// <summary>Numbers for a plot: seven digits, which halves a reply, and null where there is none.</summary>
internal static class Drawn
{
    public static float?[] Values(IEnumerable<double> values) => [.. values.Select(value => float.IsFinite((float)value) ? (float?)value : null)];
}
