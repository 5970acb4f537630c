using System.Globalization;
using System.Text;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Storage.Influx;

/// <summary>Writes a point as one line that InfluxDB 1, 2 and 3 all read alike, whatever its names hold.</summary>
internal static class LineProtocol
{
    // The servers' limit is 64 KB, for a string and for a series key, and a character takes up to three bytes.
    private const int LongestText = 16_000;
    private const int LongestName = 1000;

    /// <summary>Stamped in nanoseconds, every server's default. The point's fields must be finite.</summary>
    public static string Format(TrendPoint point)
    {
        var line = new StringBuilder(Name(point.Measurement.TrimStart('#'), special: ", "));
        foreach (var (key, value) in point.Tags.Where(tag => tag.Value.Length > 0).OrderBy(tag => tag.Key, StringComparer.Ordinal))
        {
            line.Append(',').Append(Key(key)).Append('=').Append(Name(value, special: ",= "));
        }
        var numbers = point.Fields.Select(field => $"{Key(field.Key)}={field.Value.ToString("R", CultureInfo.InvariantCulture)}");
        var words = point.Text?.Where(field => !point.Fields.ContainsKey(field.Key)).Select(field => $"{Key(field.Key)}={Quoted(field.Value)}");
        return line.Append(' ').AppendJoin(',', numbers.Concat(words ?? [])).Append(' ').Append((Int128)Sqlite.Microseconds(point.TimeS) * 1000).ToString();
    }

    // `time` is reserved, and a quote in a key confuses version 1's search for the end of the line.
    private static string Key(string key) => key == "time" ? "time_" : Name(key.Replace('"', '\''), special: ",= ");

    // A name has no escape for a control character, and the servers disagree about a backslash, so both are replaced.
    private static string Name(string name, string special)
    {
        var escaped = new StringBuilder();
        foreach (var c in name.Take(LongestName))
        {
            escaped.Append(special.Contains(c) ? "\\" : "").Append(c == '\\' ? '/' : char.IsControl(c) ? '_' : c);
        }
        return escaped.Length == 0 ? "_" : escaped.ToString();
    }

    private static string Quoted(string text) =>
        $"\"{string.Concat(text.Take(LongestText).Select(c => char.IsControl(c) ? ' ' : c)).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
}
