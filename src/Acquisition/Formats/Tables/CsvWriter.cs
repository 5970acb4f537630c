using System.Buffers;
using System.Globalization;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Writes a table that this program and spreadsheets both read back: one header line, time first, an empty cell for a gap.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"'\r\n\t");

    /// <param name="originS">Subtracted from every time; left at 0, times are Unix seconds.</param>
    public static void Write(string path, SampleBlock block, double originS = 0)
    {
        using var file = Create(path);
        var csv = new CsvWriter(file);
        csv.WriteHeader(["time [s]", .. block.Channels.Select(Heading)]);
        var row = new double[block.Channels.Count];
        for (var index = 0; index < block.Length; index++)
        {
            for (var channel = 0; channel < row.Length; channel++)
            {
                row[channel] = block.Samples[channel][index];
            }
            csv.WriteRow(block.TimeAt(index) - originS, row);
        }
    }

    /// <summary>Opens a file for writing, or says why the user's path will not do.</summary>
    public static StreamWriter Create(string path)
    {
        try
        {
            OutputPath.Check(path);
            return new StreamWriter(path) { NewLine = "\n" };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, $"cannot be written: {e.Message}");
        }
    }

    public static string Heading(Channel channel) => Units.Symbol(channel.Quantity) is { Length: > 0 } unit ? $"{channel.Id} [{unit}]" : channel.Id;

    /// <summary>Makes text one cell, which a spreadsheet will not run as a formula.</summary>
    public static string Quote(string text)
    {
        var inert = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }

    public void WriteHeader(IEnumerable<string> names) => writer.WriteLine(string.Join(',', names.Select(Quote)));

    public void WriteRow(double timeS, ReadOnlySpan<double> values)
    {
        Write(Math.Round(timeS, 6), "0.######");
        foreach (var value in values)
        {
            writer.Write(',');
            Write(value, "G9");
        }
        writer.WriteLine();
    }

    private void Write(double value, string format)
    {
        Span<char> text = stackalloc char[32];
        // A custom format keeps only 15 digits, which would cost a Unix time its microseconds.
        if (double.IsFinite(value) && value.TryFormat(text, out var length, Math.Abs(value) >= 1e9 ? "R" : format, CultureInfo.InvariantCulture))
        {
            writer.Write(text[..length]);
        }
    }
}
