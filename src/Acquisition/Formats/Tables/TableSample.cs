using System.Text;
using System.Text.Unicode;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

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
        JoinWrappedHeadings();
        Separator = ChooseSeparator();
        var all = lines.ConvertAll(line => new SampleLine(line.Number, line.Bytes, Separator));
        var typical = all.Where(line => !line.IsComment && line.Values > 0).TakeLast(RowsWanted).ToList();
        var isProse = Separator == ' ' && typical.Sum(line => line.Texts) > typical.Sum(line => line.Values)
            && typical.CountBy(line => line.Cells.Count).All(pair => 2 * pair.Value <= typical.Count + 1);
        if (isProse || typical.Count == 0 || 2 * typical.Count < Math.Min(all.Count(line => !line.IsComment && line.Values + line.Texts > 0), RowsWanted) - 8)
        {
            throw NoRows(file);
        }
        Width = typical.CountBy(line => line.Cells.Count).MaxBy(pair => pair.Value).Key;
        if (Width > FileLimits.Channels + 1)
        {
            throw new InputException(file.Name, typical[0].Number,
                $"has {Width} columns, above the limit of {FileLimits.Channels} channels; put one sample time on each row");
        }
        Kinds = [.. Enumerable.Range(0, Width).Select(column => UsualKind(typical, column))];
        var first = all.FindIndex(IsRow);
        if (first < 0)
        {
            throw NoRows(file);
        }
        HasNumberedColumns = first == 0 && NumbersTheColumns(all);
        first += HasNumberedColumns ? 1 : 0;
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

    /// <summary>True where the first line is headings though it holds only numbers.</summary>
    public bool HasNumberedColumns { get; }

    public bool IsUnicode => Preamble.TrueForAll(line => Utf8.IsValid(line.Bytes));

    private UnknownFormatException NoRows(InputFile file) => new(file.Name,
        $"holds no rows of numbers{(lines.LastOrDefault().Number > FileLimits.HeaderLines ? $" within the limit of {FileLimits.HeaderLines} lines from its start" : "")}, "
        + "so it is not a table, a GCDC log or a CSMIP or COSMOS record");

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

    /// <summary>pandas heads unnamed columns 0, 1, 2. A first row of data could hold those too, but then time would rise from it.</summary>
    private static bool NumbersTheColumns(List<SampleLine> all)
    {
        var cells = all[0].Cells.Select(cell => Encoding.Latin1.GetString(cell)).SkipWhile(cell => cell == "").ToList();
        var below = all.Skip(1).Select(row => Numbers.TryParse(row.Cells[^cells.Count], (byte)'.', out var value) ? value : double.NaN);
        return cells is ["0" or "1", _, ..] && cells.SequenceEqual(Enumerable.Range(cells[0] == "0" ? 0 : 1, cells.Count).Select(number => $"{number}"))
            && all.Count > RowsJudged && all.TrueForAll(row => row.Cells.Count == all[0].Cells.Count) && all[1].Bytes.Contains((byte)'.')
            && !below.SequenceEqual(below.Order());
    }

    /// <summary>A spreadsheet writes a heading with its unit on a second line as one quoted cell over two lines.</summary>
    private void JoinWrappedHeadings()
    {
        static bool OpensOrCloses(byte[] line) => line.AsSpan().Count((byte)'"') % 2 == 1;
        var first = lines.FindIndex(line => OpensOrCloses(line.Bytes));
        var last = first < 0 ? -1 : lines.FindIndex(first + 1, line => OpensOrCloses(line.Bytes));
        if (last >= 0 && lines[first..(last + 1)].TrueForAll(line => line.Bytes.Contains((byte)'"') && !char.IsAsciiDigit((char)line.Bytes[0])))
        {
            lines[last] = (lines[last].Number, [.. lines[first..(last + 1)].SelectMany(line => line.Bytes.Append((byte)' '))]);
            lines.RemoveRange(first, last - first);
        }
    }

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
                .Select(line => new SampleLine(line.Number, line.Bytes, separator))
                .Where(line => !line.IsComment && line.Cells.Count > 1 && line.Values > 0).ToList();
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
