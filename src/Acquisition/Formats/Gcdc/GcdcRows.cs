using System.Runtime.CompilerServices;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Gcdc;

/// <summary>Streams a log's rows in chunks, as counts with their stamps repaired.</summary>
internal sealed class GcdcRows(InputFile file, Action<string> warn) : IDisposable
{
    private const int MicrosecondDigits = 6;
    private const int RowsToTellCounts = 16;
    private static readonly SampleBlock Blank = new([], 0, 0, []);

    private readonly LineReader lines = new(file);
    private readonly RowBuffer buffer = new(3);
    private readonly double[] counts = new double[3];
    private readonly List<double> paddedTimes = [];
    private byte separator;
    private int lastCellLength;
    private long rowsSeen;
    private bool lineWaits;
    private bool hasFractions;
    private bool hasWholeCounts;
    private bool warnedOfShortRow;

    public GcdcHeader Header { get; } = new();

    /// <summary>True while the stamps' microseconds are known to lack their leading zeros.</summary>
    public bool IsUnpadded { get; set; }

    public void Dispose() => lines.Dispose();

    /// <summary>The next rows, or null at the end. A chunk ends where another log has been joined on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SampleBlock? Next()
    {
        while (!buffer.IsFull && (lineWaits || lines.Read()))
        {
            lineWaits = false;
            var line = lines.Line;
            if (line is not [>= (byte)'0' and <= (byte)'9', ..] && !IsRow(line))
            {
                if (lineWaits)
                {
                    break;
                }
            }
            else if (lines.Offset >= file.KnownBytes)
            {
                TakeRow(line);
            }
        }
        return buffer.Count > 0 ? Repaired(buffer.Take(Blank)) : null;
    }

    /// <summary>Takes in any line that is not a row.</summary>
    private bool IsRow(ReadOnlySpan<byte> line)
    {
        if (line.Trim(" \t,;\"\0\x1a"u8).IsEmpty)
        {
            return false;
        }
        if (GcdcHeader.IsTagLine(line))
        {
            var text = lines.Text;
            lineWaits = buffer.Count > 0 && GcdcHeader.Identifies(text);
            if (!lineWaits)
            {
                Header.Take(text);
            }
            return false;
        }
        if (line.TrimStart(" \t\""u8) is [>= (byte)'0' and <= (byte)'9' or (byte)'.', ..] || rowsSeen > 0 && line.IndexOf("Fault"u8) < 0)
        {
            return true;
        }
        warn($"{file.Name}, line {lines.Number}: the logger wrote {TextEncodings.Quote(line)}, which may mean that its self-test failed");
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeRow(ReadOnlySpan<byte> line)
    {
        if (separator == 0)
        {
            // A spreadsheet may have saved the log again.
            separator = line.Contains((byte)';') ? (byte)';' : line.Contains((byte)'\t') ? (byte)'\t' : (byte)',';
        }
        rowsSeen++;
        var position = 0;
        if (!TryCell(line, ref position, out var timeS, out var stamp) || timeS is < 0 or > 1e11)
        {
            Reject(stamp, "a time");
            return;
        }
        var columns = Header.AxisColumns;
        var cell = stamp;
        for (int column = 1, found = 0; found < counts.Length; column++)
        {
            if (position >= line.Length)
            {
                Reject([], "a count");
                return;
            }
            var isNumber = TryCell(line, ref position, out var count, out cell);
            var axis = column == columns[0] ? 0 : column == columns[1] ? 1 : column == columns[2] ? 2 : -1;
            // A fraction among whole counts is the stamp of a row that was written into this one.
            if (axis >= 0 && (!isNumber || hasWholeCounts && !double.IsInteger(count)))
            {
                Reject(cell, "a count");
                return;
            }
            if (axis >= 0)
            {
                counts[axis] = count;
                found++;
            }
        }
        // Power can fail inside the last number, which would read as a jolt of nearly 1 g.
        if (!lines.IsComplete && position > line.Length && cell.Length < lastCellLength)
        {
            Reject([], "a count");
            return;
        }
        lastCellLength = cell.Length;
        hasWholeCounts |= rowsSeen == RowsToTellCounts && !hasFractions;
        hasFractions |= rowsSeen < RowsToTellCounts && !Array.TrueForAll(counts, double.IsInteger);
        buffer.Add(timeS, counts);
        paddedTimes.Add(Padded(stamp, timeS));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryCell(ReadOnlySpan<byte> line, scoped ref int position, out double value, out ReadOnlySpan<byte> cell)
    {
        var after = position;
        if (Numbers.TryScan(line, ref after, (byte)'.', out value) && (after == line.Length || line[after] == separator))
        {
            cell = line[position..after];
            position = after + 1;
            return true;
        }
        var next = position;
        cell = Cells.Next(line, ref next, separator);
        position = next;
        return Numbers.TryParse(cell, cell.Contains((byte)',') ? (byte)',' : (byte)'.', out value);
    }

    /// <summary>The time that a stamp means if its microseconds have lost their leading zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Padded(ReadOnlySpan<byte> stamp, double timeS)
    {
        if (stamp.Length > MicrosecondDigits && stamp[^(MicrosecondDigits + 1)] == '.' || stamp.IndexOfAny(".,"u8) is var mark && mark < 0)
        {
            return timeS;
        }
        var digits = stamp[(mark + 1)..];
        return digits.Length < MicrosecondDigits && int.TryParse(digits, out var microseconds) ? Math.Floor(timeS) + microseconds / 1e6 : timeS;
    }

    /// <summary>A short row is a gap. A garbled one is tolerated only at either end of the file, where a cut explains it.</summary>
    private void Reject(ReadOnlySpan<byte> cell, string expected)
    {
        if (!cell.IsEmpty && cell is not [(byte)'-'] && rowsSeen > 1 && lines.IsComplete)
        {
            throw lines.Error($"{TextEncodings.Quote(cell)} is not {expected}; the log is damaged. Copy it from the logger again, or delete the line");
        }
        if (!warnedOfShortRow)
        {
            warn($"{file.Name}, line {lines.Number}: the row is cut short. It is left out, as is any other like it");
        }
        warnedOfShortRow = true;
    }

    /// <summary>Pads only where that makes time rise: stamps whose trailing zeros were trimmed look alike, and rise as they are.</summary>
    private SampleBlock Repaired(SampleBlock chunk)
    {
        var padded = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(paddedTimes);
        var (asWritten, whenPadded) = (StepsBack(chunk.TimesS), StepsBack(padded));
        IsUnpadded = asWritten == whenPadded ? IsUnpadded : whenPadded < asWritten;
        var times = IsUnpadded ? padded.ToArray() : chunk.TimesS!;
        paddedTimes.Clear();
        chunk = chunk with { TimesS = times };
        // A first row that lost its first characters still looks like a row.
        var firstIsCut = rowsSeen == times.Length && times.Length > 2 && (times[0] > times[1] || times[1] - times[0] > TimeColumn.EarliestUnixS);
        return firstIsCut ? chunk.Slice(1, times.Length - 1) : chunk;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int StepsBack(ReadOnlySpan<double> times)
    {
        var count = 0;
        for (var i = 1; i < times.Length; i++)
        {
            count += times[i] < times[i - 1] ? 1 : 0;
        }
        return count;
    }
}
