using System.Text;

namespace BridgeMonitor.Acquisition.Formats.Files;

/// <summary>Sorts names as people count: part2 before part10.</summary>
internal sealed class NaturalOrder : IComparer<string>
{
    private const int Width = 20;

    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y) => string.CompareOrdinal(Padded(x ?? ""), Padded(y ?? ""));

    private static string Padded(string name)
    {
        var padded = new StringBuilder();
        for (var at = 0; at < name.Length;)
        {
            var digits = name.AsSpan(at).IndexOfAnyExceptInRange('0', '9') is >= 0 and var count ? count : name.Length - at;
            var length = Math.Max(digits, 1);
            padded.Append('0', digits > 0 ? Math.Max(Width - digits, 0) : 0).Append(name, at, length);
            at += length;
        }
        return padded.ToString();
    }
}
