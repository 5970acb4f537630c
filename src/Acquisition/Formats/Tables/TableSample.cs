using System.Text;
using System.Text.Unicode;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

internal enum CellKind
{
    Missing,
    Number,
    Stamp,
    Text,
}

/// <summary>One of a table's first lines, split into cells.</summary>
internal sealed class SampleLine
{
    public SampleLine(long number, byte[] bytes, byte separator)
    {
        (Number, Bytes) = (number, bytes);
        IsComment = bytes[0] is (byte)'#' or (byte)'%' && !bytes.AsSpan().StartsWith("#N/A"u8);
        Cells = Tables.Cells.Split(IsComment ? bytes.AsSpan().TrimStart("#% "u8) : bytes, separator);
        Kinds = new CellKind[Cells.Count];
        for (var column = 0; column < Kinds.Length; column++)
        {
            Kinds[column] = KindOf(Cells[column]);
            Values += Kinds[column] is CellKind.Number or CellKind.Stamp ? 1 : 0;
            Texts += Kinds[column] == CellKind.Text ? 1 : 0;
        }
    }

    public long Number { get; }

    public byte[] Bytes { get; }

    public bool IsComment { get; }

    public List<byte[]> Cells { get; }

    public CellKind[] Kinds { get; }

    /// <summary>How many cells hold a number or a time.</summary>
    public int Values { get; }

    public int Texts { get; }

    public CellKind KindAt(int column) => column < Kinds.Length ? Kinds[column] : CellKind.Missing;

    private static CellKind KindOf(byte[] cell) =>
        Numbers.TryParse(cell, (byte)'.', out _) || Numbers.TryParse(cell, (byte)',', out _) ? CellKind.Number
        : Numbers.IsMissing(cell) ? CellKind.Missing
        : Stamp.TryParse(cell, out _) ? CellKind.Stamp
        : CellKind.Text;
}

/// <summary>A table's first lines, and what they show of its separator and of where its rows begin.</summary>
internal sealed class TableSample
{
    private const int RowsWanted = 64;
    private const int RowsJudged = 16;
    private const int MostBytes = 4 << 20;

    /// <summary>Stands for the separator of a table with one column.</summary>
    private const byte NoSeparator = (byte)'\n';

    private readonly List<(long Number, byte[] Bytes)> lines = [];

    public TableSample(InputFile file)
    {
        ReadLines(file);
        Separator = ChooseSeparator();
        var all = lines.ConvertAll(line => new SampleLine(line.Number, line.Bytes, Separator));
        var typical = all.Where(line => !line.IsComment && line.Values > 0).TakeLast(RowsWanted).ToList();
        if (typical.Count == 0 || 2 * typical.Count < Math.Min(all.Count(line => !line.IsComment && line.Values + line.Texts > 0), RowsWanted) - 8)
        {
            throw new UnknownFormatException(file.Name, "holds no rows of numbers, so it is not a table, a GCDC log or a CSMIP or COSMOS record");
        }
        Width = typical.CountBy(line => line.Cells.Count).MaxBy(pair => pair.Value).Key;
        if (Width > FileLimits.Channels + 1)
        {
            throw new InputException(file.Name, typical[0].Number, $"has {Width} columns, above the limit of {FileLimits.Channels} channels; put one sample time on each row");
        }
        Kinds = [.. Enumerable.Range(0, Width).Select(column => UsualKind(typical, column))];
        var first = all.FindIndex(IsRow);
        if (first < 0)
        {
            throw new UnknownFormatException(file.Name, "holds no rows of numbers, so it is not a table, a GCDC log or a CSMIP or COSMOS record");
        }
        Preamble = all[..first];
        Rows = all[first..].FindAll(IsRow);
    }

    public byte Separator { get; }

    /// <summary>The usual number of cells in a row.</summary>
    public int Width { get; }

    /// <summary>What each column mostly holds.</summary>
    public CellKind[] Kinds { get; }

    /// <summary>Titles, headings and units.</summary>
    public List<SampleLine> Preamble { get; }

    public List<SampleLine> Rows { get; }

    public bool IsUnicode => Preamble.TrueForAll(line => Utf8.IsValid(line.Bytes));

    private static CellKind UsualKind(List<SampleLine> rows, int column)
    {
        var counts = new int[4];
        rows.ForEach(row => counts[(int)row.KindAt(column)]++);
        var (numbers, stamps, texts) = (counts[(int)CellKind.Number], counts[(int)CellKind.Stamp], counts[(int)CellKind.Text]);
        // One text among empty cells is the heading; one number among texts is a heading too, or chance.
        return stamps > numbers && stamps >= texts ? CellKind.Stamp
            : numbers > 0 && 4 * numbers >= texts ? CellKind.Number
            : texts > 0 ? CellKind.Text
            : CellKind.Missing;
    }

    /// <summary>A lone number or date above the table is a title, and a line with text where numbers belong is a heading.</summary>
    private bool IsRow(SampleLine line) =>
        !line.IsComment
        && line.Values >= Math.Min(2, Kinds.Count(kind => kind is CellKind.Number or CellKind.Stamp))
        && line.Values > 0
        && Enumerable.Range(0, Width).All(column => Kinds[column] is CellKind.Text or CellKind.Missing || line.KindAt(column) != CellKind.Text);

    private void ReadLines(InputFile file)
    {
        using var reader = new LineReader(file);
        var (rows, bytes) = (0, 0);
        while (rows < RowsWanted + RowsJudged && reader.Number < FileLimits.HeaderLines + RowsWanted && bytes < MostBytes && reader.Read())
        {
            if (reader.Line.Contains((byte)0) && rows == 0)
            {
                throw new UnknownFormatException(file.Name, "is not text, so it is not a table, a GCDC log or a CSMIP or COSMOS record; export it as CSV");
            }
            if (reader.Line.Trim(" \t"u8).Length > 0)
            {
                lines.Add((reader.Number, reader.Line.ToArray()));
                bytes += reader.Line.Length;
                rows += reader.Line.TrimStart(" \t\"+-.,;"u8) is [>= (byte)'0' and <= (byte)'9', ..] ? 1 : 0;
            }
        }
        if (lines.Count == 0)
        {
            throw new UnknownFormatException(file.Name, "is empty");
        }
    }

    private byte ChooseSeparator()
    {
        if (lines[0].Bytes.AsSpan().Trim((byte)'"') is { Length: 5 } hint && Ascii.EqualsIgnoreCase(hint[..4], "sep="u8))
        {
            lines.RemoveAt(0);
            return hint[4];
        }
        var (best, bestShare) = (NoSeparator, 0.0);
        foreach (var separator in "\t;|, "u8)
        {
            var split = lines.TakeLast(RowsJudged).Where(line => line.Bytes.Contains(separator))
                .Select(line => new SampleLine(line.Number, line.Bytes, separator)).Where(line => !line.IsComment && line.Cells.Count > 1 && line.Values > 0).ToList();
            if (split.Count == 0 || 2 * split.Count < lines.TakeLast(RowsJudged).Count(line => line.Bytes.AsSpan().ContainsAnyInRange((byte)'0', (byte)'9')) - 2)
            {
                continue;
            }
            var share = split.Sum(line => line.Values) / (double)split.Sum(line => line.Values + line.Texts);
            // Commas and spaces also occur inside cells; the other separators do not.
            if (separator is not ((byte)',' or (byte)' '))
            {
                return separator;
            }
            (best, bestShare) = share > bestShare ? (separator, share) : (best, bestShare);
        }
        return best == ',' && IsOneColumnWithDecimalCommas() ? NoSeparator : best;
    }

    private bool IsOneColumnWithDecimalCommas() =>
        lines.FindLastIndex(line => !Numbers.TryParse(line.Bytes, (byte)',', out _)) is >= 0 and var heading
        && heading < lines.Count / 2
        && !lines[heading].Bytes.Contains((byte)',');
}
