using System.Security.Cryptography;
using System.Text;
using BridgeMonitor.Acquisition.Sources.Serial;

namespace BridgeMonitor.Host.Configuration;

/// <summary>The settings that change the numbers a healthy bridge gives, so that editing them could pass for a change in the bridge.</summary>
internal static class AnalysisSetup
{
    /// <summary>Each such section's name, and its digest.</summary>
    public static IReadOnlyList<(string Section, string Digest)> Of(SiteSettings site) =>
    [
        ("model", SettingsDigest.Of(site.Model)),
        ("analysis", SettingsDigest.Of(site.Analysis)),
        ("window.length", SettingsDigest.Of(site.Window.Length)),
        // A stated rate scales every frequency. One more sensor at the same rate changes nothing.
        ("rate", SettingsDigest.Of(site.Sources.OfType<SerialSourceSettings>().Select(source => (double?)source.Rate).Append(site.Input.Rate).OfType<double>().Distinct().Order())),
    ];

    public static string Fingerprint(SiteSettings site) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', Of(site).Select(part => part.Digest)))), 0, 16);
}
