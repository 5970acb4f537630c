using System.Runtime.CompilerServices;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Streams a table's rows in SI units. An empty cell is NaN; a cell that is not a number stops the read.</summary>
internal sealed class TableRows : IDisposable
{
    private const int MostFooterLines = 20;
    private const int FewestRowsForPeak = 16;
    private const double CutNumberRatio = 10;

    /// <summary>Instruments write 9.9e37 for an overload.</summary>
    private const double LargestValue = 1e30;

    private readonly LineReader lines;
    private readonly Action<string> warn;
    private readonly long knownBytes;
    private readonly ColumnRole[] roles;
    private readonly Unit[] units;
    private readonly double[] values;
    private readonly TimeColumn? time;
    private long emptyRows;
    private double lastColumnPeak;
    private bool warnedOfShortRow;

    public TableRows(InputFile file, InputSettings settings, Action<string> warn)
    {
        (this.warn, knownBytes) = (warn, file.KnownBytes);
        Layout = new TableLayout(file, settings, warn);
        roles = Layout.Roles;
        units = Array.ConvertAll(Layout.Channels, channel => channel.Unit);
        values = new double[units.Length];
        time = Array.Exists(roles, role => role is ColumnRole.Time or ColumnRole.Stamp) ? new TimeColumn(file, Layout, settings, warn) : null;
        lines = new LineReader(file);
    }

    private enum Outcome
    {
        Row,
        Blank,
        Short,
        BadCell,
        TooLong,
        NoTime,
    }

    public TableLayout Layout { get; }

    public bool HasTime => time is not null;

    public bool IsDated => time?.IsDated ?? false;

    /// <summary>The current row's place among the rows, from 0. Without a time column, a row of empty cells holds a place.</summary>
    public long Index { get; private set; } = -1;

    public double TimeS { get; private set; }

    public ReadOnlySpan<double> Values => values;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        while (lines.Read())
        {
            var line = lines.Line;
            var failedColumn = 0;
            if (lines.Number < Layout.Header.FirstRowLine || time is { IsRunning: false } && lines.Offset < knownBytes)
            {
                continue;
            }
            var outcome = line.IsEmpty ? Outcome.Blank : Parse(line, out failedColumn);
            outcome = outcome == Outcome.Row && !lines.IsComplete && EndsInCutNumber() ? Outcome.Short : outcome;
            if (outcome == Outcome.Row || Tolerate(outcome, failedColumn))
            {
                lastColumnPeak = Math.Abs(values[^1]) > lastColumnPeak ? Math.Abs(values[^1]) : lastColumnPeak;
                if (emptyRows > 0 && roles.Length == 1)
                {
                    warn($"{lines.Name}: an empty line in a table of one column is taken as a gap of one sample. Delete any that is not");
                }
                Index += 1 + emptyRows;
                emptyRows = 0;
                if (lines.Offset >= knownBytes)
                {
                    return true;
                }
            }
        }
        return false;
    }

    public InputException Error(string cause) => lines.Error(cause);

    public void Dispose() => lines.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Outcome Parse(ReadOnlySpan<byte> line, out int failedColumn)
    {
        var (separator, mark) = (Layout.Separator, Layout.DecimalMark);
        var (position, channel, filled, isShort, stamped, untimed) = (0, 0, false, false, false, false);
        for (var column = 0; column < roles.Length; column++)
        {
            var role = roles[column];
            var value = double.NaN;
            var after = Cells.SkipPadding(line, position, separator);
            if (position > line.Length)
            {
                isShort |= role != ColumnRole.Ignored;
                untimed |= role is ColumnRole.Time or ColumnRole.Stamp;
            }
            else if (role != ColumnRole.Stamp && Numbers.TryScan(line, ref after, mark, out value) && (after == line.Length || line[after] == separator))
            {
                position = after + 1;
                filled |= role != ColumnRole.Ignored;
            }
            else
            {
                // A copy, so that the position itself can stay in a register.
                var next = position;
                var (read, number, empty) = ParseUnusual(Cells.Next(line, ref next, separator), role);
                if (!read)
                {
                    failedColumn = column;
                    return Outcome.BadCell;
                }
                (position, value) = (next, number);
                filled |= !empty;
                stamped |= role == ColumnRole.Stamp;
                untimed |= empty && role is ColumnRole.Time or ColumnRole.Stamp;
            }

            if (role == ColumnRole.Value)
            {
                values[channel] = units[channel].ToSi(value);
                channel++;
            }
            else if (role == ColumnRole.Time)
            {
                TimeS = time!.FromNumber(value);
            }
        }
        failedColumn = roles.Length;
        if (stamped && !untimed)
        {
            TimeS = time!.EndRow();
        }
        return position < line.Length && HoldsMore(line, position) ? Outcome.TooLong
            : !filled ? Outcome.Blank
            : untimed ? Outcome.NoTime
            : isShort ? Outcome.Short
            : Outcome.Row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (bool Read, double Number, bool Empty) ParseUnusual(ReadOnlySpan<byte> cell, ColumnRole role)
    {
        if (role == ColumnRole.Ignored || cell.IsEmpty)
        {
            return (true, double.NaN, true);
        }
        if (role == ColumnRole.Stamp)
        {
            return (time!.TryTake(cell), double.NaN, false);
        }
        if (Layout.DecimalMark == DecimalMarks.Undecided && cell.ContainsAny(".,"u8))
        {
            Layout.SettleDecimalMark(new SampleLine(lines.Number, lines.Line.ToArray(), Layout.Separator));
        }
        return Numbers.TryParse(cell, Layout.DecimalMark, out var number)
            ? (Math.Abs(number) < LargestValue, number, false)
            : (Numbers.IsMissing(cell), double.NaN, true);
    }

    private bool HoldsMore(ReadOnlySpan<byte> line, int position) => line[position..].ContainsAnyExcept([Layout.Separator, (byte)' ', (byte)'\t', (byte)'"']);

    /// <summary>True where the line is a row after all, false where it is passed over; otherwise it throws.</summary>
    private bool Tolerate(Outcome outcome, int column)
    {
        var line = lines.Line;
        if (outcome == Outcome.Blank)
        {
            emptyRows += time is null && Index >= 0 && (roles.Length == 1 || !line.Trim((byte)' ').IsEmpty) ? 1 : 0;
            return false;
        }
        if (SampleLine.Comments(line) || Layout.Header.Line is { } header && line.SequenceEqual(header.Bytes))
        {
            return false;
        }
        if (!lines.IsComplete && Index >= 0 && (outcome == Outcome.Short || outcome == Outcome.BadCell && IsCutCell(line, column)))
        {
            warn($"{lines.Name}, line {lines.Number}: the last line is cut short, and is left out");
            return false;
        }
        if (outcome == Outcome.Short)
        {
            if (Layout.Separator == ' ')
            {
                throw Error("has too few cells, and with spaces between them there is no telling which is missing; write NaN for a missing value");
            }
            if (!warnedOfShortRow)
            {
                warn($"{lines.Name}, line {lines.Number}: has fewer cells than the headings. Those missing from the end of a row are taken as gaps");
            }
            return warnedOfShortRow = true;
        }
        var (problem, number) = (Describe(outcome, column), lines.Number);
        if (Index < 0 || !IsWords(line) || !OnlyWordsFollow())
        {
            throw problem;
        }
        warn($"{lines.Name}, line {number}: the text below the table is left out");
        return false;
    }

    /// <summary>A cut inside the last number still leaves a number: 1.23 of 1.23e-05. Its size and its lost exponent give it away.</summary>
    private bool EndsInCutNumber() => Index >= FewestRowsForPeak && Math.Abs(values[^1]) > CutNumberRatio * lastColumnPeak && Layout.EndsInExponents
        && Cells.Split(lines.Line, Layout.Separator)[^1] is not [_, .., (byte)'-', _, _];

    private bool IsCutCell(ReadOnlySpan<byte> line, int column) => Cells.Split(line, Layout.Separator) is var cells
        && (cells.Count < roles.Length
            || column == cells.Count - 1 && Numbers.TryParse([.. cells[column].AsSpan().TrimStart((byte)'"'), (byte)'0'], Layout.DecimalMark, out _));

    private bool IsWords(ReadOnlySpan<byte> line) =>
        line.IsEmpty
        || new SampleLine(0, line.ToArray(), Layout.Separator) is { Kinds: [CellKind.Text, ..] } or { Values: 0 }
            && line.TrimStart((byte)'"') is not [>= (byte)'0' and <= (byte)'9', ..];

    private bool OnlyWordsFollow()
    {
        for (var count = 0; lines.Read(); count += lines.Line.IsEmpty ? 0 : 1)
        {
            if (count == MostFooterLines || !IsWords(lines.Line))
            {
                return false;
            }
        }
        return true;
    }

    private InputException Describe(Outcome outcome, int column)
    {
        var cells = Cells.Split(lines.Line, Layout.Separator);
        if (outcome != Outcome.BadCell)
        {
            return Error(outcome == Outcome.NoTime
                ? "has values but no time; fill in its time or delete the row"
                : $"has {cells.Count} cells, but the table has {roles.Length} columns. Look for a stray separator, a decimal comma or two rows run together");
        }
        var place = $"{TextEncodings.Quote(cells[column])} in column {(Layout.Header.Headings[column].Name is { Length: > 0 } name ? $"'{name}'" : column + 1)}";
        var otherMark = Layout.DecimalMark == '.' ? (byte)',' : (byte)'.';
        return Error(roles[column] != ColumnRole.Value ? $"{place} is not a time like those above it. {TimeColumn.Advice}"
            : Numbers.TryParse(cells[column], Layout.DecimalMark, out _) ? $"{place} is too large to be a measurement; leave the cell empty for a gap"
            : Numbers.TryParse(cells[column], otherMark, out _)
                ? $"{place} does not have the decimal mark '{(char)Layout.DecimalMark}'; use one mark throughout, or set --decimal-mark"
            : $"{place} is not a number; correct it, or leave the cell empty for a gap");
    }
}
