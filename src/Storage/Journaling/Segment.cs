using System.Globalization;
using System.Text.RegularExpressions;

namespace BridgeMonitor.Storage.Journaling;

/// <summary>One file of the journal. Its name holds its first sequence and its format's version, where no damage to the content can reach them.</summary>
internal sealed partial record Segment(string Path, long FirstSequence)
{
    public const int Version = 1;

    /// <summary>0 once retention has deleted it.</summary>
    public long Bytes => new FileInfo(Path) is { Exists: true } file ? file.Length : 0;

    public static Segment In(string folder, long firstSequence) =>
        new(System.IO.Path.Combine(folder, $"{firstSequence:D16}.v{Version}.journal"), firstSequence);

    /// <summary>In order of sequence. Refuses a journal that a newer version has written to.</summary>
    public static List<Segment> List(string folder)
    {
        var segments = new List<Segment>();
        foreach (var path in Directory.Exists(folder) ? Directory.EnumerateFiles(folder) : [])
        {
            if (Name().Match(System.IO.Path.GetFileName(path)) is not { Success: true } name)
            {
                continue;
            }
            if (int.Parse(name.Groups[2].Value, CultureInfo.InvariantCulture) is > Version and var version)
            {
                throw new InputException(path, $"was written by a newer BridgeMonitor (journal version {version}; this one reads up to {Version}). " +
                    "It is untouched. Upgrade, or use another data folder.");
            }
            segments.Add(new Segment(path, long.Parse(name.Groups[1].Value, CultureInfo.InvariantCulture)));
        }
        return [.. segments.OrderBy(segment => segment.FirstSequence)];
    }

    public static bool IsName(string fileName) => Name().IsMatch(fileName);

    [GeneratedRegex(@"^([0-9]{16})\.v([0-9]{1,6})\.journal\z")]
    private static partial Regex Name();
}
