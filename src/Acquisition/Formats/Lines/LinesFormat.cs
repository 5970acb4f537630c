using BridgeMonitor.Acquisition.Formats.Serial;

namespace BridgeMonitor.Acquisition.Formats.Lines;

/// <summary>Lines of text, one sample of every channel to a line, ended by LF, CR or both.</summary>
internal sealed class LinesFormat(string sensor, IReadOnlyList<LineColumn> columns) : ISerialFormat
{
    private readonly LineParser parser = new(columns);
    private readonly byte[] line = new byte[StreamLimits.LineBytes];
    private readonly double[] cells = new double[columns.Count];
    private readonly double[] row = new double[columns.Count(column => column.Unit is not null)];
    private int length;

    // Why the line being gathered cannot be trusted, whatever it holds.
    private string? spoiled;
    private double usualLength;
    private long garbledBytes;

    public IReadOnlyList<Channel> Channels { get; } =
        [.. columns.SelectMany(column => column.Unit is { } unit ? [new Channel($"{sensor}.{column.Name}", unit.Quantity) { Sensor = sensor }] : Array.Empty<Channel>())];

    public void Push(ReadOnlySpan<byte> bytes, IRowSink rows)
    {
        while (bytes.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end)
        {
            Gather(bytes[..end], rows);
            EndLine(rows);
            bytes = bytes[(end + 1)..];
        }
        Gather(bytes, rows);
    }

    public void Restart(bool midStream, IRowSink rows)
    {
        if (length > 0)
        {
            Reject("the port closed in the middle of a line", rows);
        }
        length = 0;
        garbledBytes = 0;
        spoiled = midStream ? "the port opened while the device was sending, so the first line may lack its start" : null;
    }

    private void Gather(ReadOnlySpan<byte> bytes, IRowSink rows)
    {
        while (bytes.Length > line.Length - length)
        {
            var room = line.Length - length;
            bytes[..room].CopyTo(line.AsSpan(length));
            bytes = bytes[room..];
            spoiled = $"a line is longer than the limit of {line.Length} bytes; check baud and format";
            rows.Unreadable(line, spoiled);
            garbledBytes += line.Length;
            length = 0;
        }
        bytes.CopyTo(line.AsSpan(length));
        length += bytes.Length;
    }

    private void EndLine(IRowSink rows)
    {
        var text = line.AsSpan(0, length);
        if (text.ContainsAnyExcept(" \t"u8) && (spoiled ?? parser.Read(text, cells) ?? Emit(rows)) is { } reason)
        {
            Reject(reason, rows);
            garbledBytes += IsProse(text) ? 0 : length;
        }
        length = 0;
        spoiled = null;
    }

    /// <summary>Passes on the parsed line, or gives the reason why not.</summary>
    private string? Emit(IRowSink rows)
    {
        var deviceTimeS = double.NaN;
        for (int column = 0, channel = 0; column < cells.Length; column++)
        {
            var value = cells[column] * columns[column].Scale;
            if (columns[column].Unit is { } unit)
            {
                row[channel++] = unit.ToSi(value);
            }
            else if (columns[column].Name == LineColumn.Time)
            {
                deviceTimeS = value;
                if (value is not (>= 0 and <= StreamLimits.LatestTimeS))
                {
                    return "a line's time is missing or out of range; check time_unit";
                }
            }
        }

        // Noise may destroy a line's end or make a new one, so lost rows are counted by their bytes and not by their ends.
        if (garbledBytes > 0 && usualLength > 0)
        {
            rows.Lost(Math.Max(1, (long)Math.Round(garbledBytes / usualLength)));
        }
        garbledBytes = 0;
        usualLength = usualLength == 0 ? length : 0.9 * usualLength + 0.1 * length;
        rows.Row(row, deviceTimeS);
        return null;
    }

    private void Reject(string reason, IRowSink rows)
    {
        rows.Unreadable(line.AsSpan(0, length), reason);
        rows.Unreadable("\n"u8, reason);
    }

    /// <summary>True for a status message or a comment, which takes the place of no sample: printable, and mostly letters.</summary>
    private bool IsProse(ReadOnlySpan<byte> text)
    {
        var lettersOverDigits = 0;
        foreach (var character in text)
        {
            if (character is (< 32 and not (byte)'\t') or > 126)
            {
                return false;
            }
            lettersOverDigits += char.IsAsciiLetter((char)character) ? 1 : char.IsAsciiDigit((char)character) ? -1 : 0;
        }
        return text.StartsWith("# "u8) || (lettersOverDigits > 2 && text.Count((byte)':') + text.Count((byte)'=') < Math.Max(2, cells.Length - 1));
    }
}
