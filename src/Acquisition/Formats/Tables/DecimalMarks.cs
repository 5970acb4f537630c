using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Tells a decimal point from a decimal comma.</summary>
internal static class DecimalMarks
{
    private const byte Point = (byte)'.';
    private const byte Comma = (byte)',';

    /// <summary>While every number so far has been whole. It never occurs inside a line.</summary>
    public const byte Undecided = (byte)'\n';

    public static byte Choose(IEnumerable<SampleLine> rows, byte separator, InputSettings settings, string file)
    {
        if (settings.DecimalMark is { } stated)
        {
            return stated == DecimalMark.Comma ? Comma : Point;
        }
        var (doubtful, whole) = (default((SampleLine Row, byte[] Cell)?), false);
        foreach (var row in rows)
        {
            foreach (var cell in row.Cells.Where((_, column) => row.Kinds[column] == CellKind.Number))
            {
                var asPoint = Numbers.TryParse(cell, Point, out _);
                if (asPoint != Numbers.TryParse(cell, Comma, out _))
                {
                    return asPoint ? Point : Comma;
                }
                whole |= !cell.AsSpan().ContainsAny(Point, Comma);
                doubtful ??= cell.AsSpan().ContainsAny(Point, Comma) ? (row, cell) : null;
            }
        }
        if (doubtful is not var (line, number))
        {
            return Undecided;
        }
        // Every number reads both ways, as 1,234 does. The separator shows the custom of the program that wrote it.
        var mark = number.Contains(Comma) ? Comma : Point;
        var customary = separator == ';' ? mark == Comma || !whole : mark == Point;
        return customary
            ? mark
            : throw new InputException(file, line.Number, $"{TextEncodings.Quote(number)} could have a decimal mark or grouped thousands; say which mark is decimal with --decimal-mark or input.decimal_mark");
    }
}
