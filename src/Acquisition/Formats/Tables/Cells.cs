using System.Runtime.CompilerServices;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Splits a line at its separator, minding quotes. A space as the separator stands for any run of spaces and tabs.</summary>
internal static class Cells
{
    /// <summary>The cell at <paramref name="position"/>, bare of quotes and padding. Moves past its separator, so beyond the line after the last cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<byte> Next(ReadOnlySpan<byte> line, scoped ref int position, byte separator)
    {
        var start = SkipPadding(line, position, separator);
        var quote = start < line.Length && line[start] is (byte)'"' or (byte)'\'' ? line[start] : 0;
        var closed = quote == 0 ? start : ClosingQuote(line, start);
        var rest = line[closed..];
        var length = separator == ' ' ? rest.IndexOfAny(" \t"u8) : rest.IndexOf(separator);
        var end = length < 0 ? line.Length : closed + length;
        position = separator == ' ' && SkipPadding(line, end, separator) == line.Length ? line.Length + 1 : end + 1;
        var cell = Trim(line[start..end]);
        return cell.Length >= 2 && quote != 0 && cell[^1] == quote ? Trim(cell[1..^1]) : cell;
    }

    public static List<byte[]> Split(ReadOnlySpan<byte> line, byte separator)
    {
        var cells = new List<byte[]>();
        for (var position = 0; position <= line.Length;)
        {
            cells.Add(Next(line, ref position, separator).ToArray());
        }
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SkipPadding(ReadOnlySpan<byte> line, int position, byte separator)
    {
        while ((uint)position < (uint)line.Length && (line[position] == ' ' || line[position] == '\t' && separator != '\t'))
        {
            position++;
        }
        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell) => cell is [> 32, .., > 32] ? cell : cell.Trim(" \t"u8);

    /// <summary>The place of the quote that closes the one at <paramref name="start"/>, or <paramref name="start"/> where none does.</summary>
    private static int ClosingQuote(ReadOnlySpan<byte> line, int start)
    {
        for (var at = start + 1; at < line.Length; at++)
        {
            if (line[at] == line[start] && (++at == line.Length || line[at] != line[start]))
            {
                return at - 1;
            }
        }
        return start;
    }
}
