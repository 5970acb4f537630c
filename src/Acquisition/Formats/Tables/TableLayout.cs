using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

internal enum ColumnRole
{
    Ignored,
    Value,

    /// <summary>Time as a number.</summary>
    Time,

    /// <summary>A date, a time of day or both.</summary>
    Stamp,
}

/// <summary>A column of measurements.</summary>
internal sealed record TableChannel(string Id, string UnitText, Unit Unit);

/// <summary>How to read a table's rows: worked out once, from its first lines and the settings.</summary>
internal sealed class TableLayout
{
    private const int FewestRowsForPattern = 8;
    private readonly TableSample sample;
    private readonly InputSettings settings;
    private readonly string name;
    private readonly Action<string> warn;

    public TableLayout(InputFile file, InputSettings settings, Action<string> warn)
    {
        (this.settings, name, this.warn) = (settings, file.Name, warn);
        sample = new TableSample(file);
        Header = TableHeader.Find(sample, name, settings.Encoding);
        DecimalMark = DecimalMarks.Choose(sample.Rows, Separator, settings, name);
        Roles = [.. Header.Headings.Select((_, column) => KindAt(column) is CellKind.Number or CellKind.Missing ? ColumnRole.Value : ColumnRole.Ignored)];
        FindTime();
        RefuseInterleavedSensors();
        SetAsideOtherColumns();
        Channels = NameChannels();
    }

    public TableHeader Header { get; }

    public byte Separator => sample.Separator;

    public byte DecimalMark { get; private set; }

    public ColumnRole[] Roles { get; }

    public TableChannel[] Channels { get; }

    /// <summary>The first row that was sampled.</summary>
    public SampleLine FirstRow => sample.Rows[0];

    /// <summary>True where the last column has numbers such as 1.2e-05.</summary>
    public bool EndsInExponents => sample.Rows.Exists(row => row.Kinds[^1] == CellKind.Number && row.Cells[^1].AsSpan().LastIndexOf((byte)'-') > 0);

    /// <summary>True where a column holds 0, 1, 2... or 1, 2, 3...</summary>
    public static bool CountsRows(TableSample sample, int column) =>
        Values(sample, column, (byte)'.') is [0 or 1, _, ..] values && Enumerable.Range(0, values.Length).All(row => values[row] == values[0] + row);

    /// <summary>A column's first values.</summary>
    public double[] Sampled(int column) => Values(sample, column, DecimalMark);

    /// <summary>For a table that began with whole numbers only, at its first line with any other.</summary>
    public void SettleDecimalMark(SampleLine line) => DecimalMark = DecimalMarks.Choose([FirstRow, line], Separator, settings, name);

    private static double[] Values(TableSample sample, int column, byte decimalMark) =>
        [.. sample.Rows.Select(row => column < row.Cells.Count && Numbers.TryParse(row.Cells[column], decimalMark, out var value) ? value : double.NaN)];

    private CellKind KindAt(int column) => column < sample.Width ? sample.Kinds[column] : CellKind.Missing;

    private void FindTime()
    {
        var columns = Enumerable.Range(0, Roles.Length).ToList();
        var stamps = columns.FindAll(column => KindAt(column) == CellKind.Stamp || HoldsCompactDates(column));
        var numbers = columns.FindAll(column => KindAt(column) == CellKind.Number && !stamps.Contains(column));
        var named = numbers.FindAll(column => Header.Headings[column].NamesTime && (Header.Headings[column].Name != "T" || Rises(column, evenly: false)));
        named.ForEach(column => Roles[column] = ColumnRole.Ignored);
        if (stamps.Count > 0 && (named.Count == 0 || stamps.Exists(column => FirstStamp(column).HasClock)))
        {
            // A date and a time of day may stand in two columns.
            var date = stamps.Where(column => FirstStamp(column).HasDate).DefaultIfEmpty(stamps[0]).First();
            var clock = stamps.Where(column => !FirstStamp(date).HasClock && !FirstStamp(column).HasDate).DefaultIfEmpty(date).First();
            Roles[date] = Roles[clock] = ColumnRole.Stamp;
        }
        else if (named.Count > 0)
        {
            var time = named.Where(column => Rises(column, evenly: false)).DefaultIfEmpty(named[0]).First();
            Roles[time] = ColumnRole.Time;
        }
        else if (columns.FindIndex(column => KindAt(column) == CellKind.Text && Header.Headings[column].NamesTime) is >= 0 and var text)
        {
            throw new InputException(name, FirstRow.Number,
                $"{TextEncodings.Quote(FirstRow.Cells.ElementAtOrDefault(text))} in column '{Header.Headings[text].Name}' is not a time. {TimeColumn.Advice}");
        }
        else if (numbers is [0, _, ..] && !Units.TryParse(Header.Headings[0].UnitText, out _) && !CountsRows(sample, 0) && Rises(0, evenly: true))
        {
            Roles[0] = ColumnRole.Time;
            warn($"{name}: the first column rises evenly, so it is taken as time in seconds. Head it `time [s]` to say so");
        }
        foreach (var column in named.Where(column => Roles[column] == ColumnRole.Ignored))
        {
            warn($"{name}: column {column + 1} ('{Header.Headings[column].Name}') is headed like a second time, and is left out");
        }
    }

    /// <summary>True for 20260301 and 20260301040000, which are numbers too.</summary>
    private bool HoldsCompactDates(int column) => Header.Headings[column] is { NamesTime: true, SecondsPerUnit: null } && sample.Rows.TrueForAll(row =>
        row.Cells.ElementAtOrDefault(column) is ([(byte)'2', (byte)'0', ..] or [(byte)'1', (byte)'9', ..]) and var cell
        && (cell.AsSpan().IndexOfAny(".,"u8) is >= 0 and var mark ? mark == 14 : cell.Length is 8 or 12 or 14)
        && Stamp.TryParse(cell, out var stamp) && stamp.MidnightS(DateOrder.YearFirst) is not null);

    /// <summary>With a row for each sensor in turn, their values would be mixed into one channel at a multiple of the rate.</summary>
    private void RefuseInterleavedSensors()
    {
        var time = Array.FindLastIndex(Roles, role => role is ColumnRole.Time or ColumnRole.Stamp);
        var timeRepeats = sample.Rows is [var first, var second, ..] && first.Cells.ElementAtOrDefault(time).AsSpan().SequenceEqual(second.Cells.ElementAtOrDefault(time));
        for (var column = 0; column < Roles.Length; column++)
        {
            if (!Header.Headings[column].NamesSensor && !(timeRepeats && KindAt(column) == CellKind.Text))
            {
                continue;
            }
            var labels = sample.Rows.ConvertAll(row => TextEncodings.Decode(row.Cells.ElementAtOrDefault(column)));
            var period = labels.Distinct().Count();
            if (period > 1 && labels.Count >= Math.Max(2 * period, FewestRowsForPattern) && labels.Skip(period).SequenceEqual(labels.SkipLast(period)))
            {
                throw new InputException(name, FirstRow.Number,
                    $"column {column + 1} ('{Header.Headings[column].Name}') names another sensor on each row; give each sensor a column of its own");
            }
        }
    }

    private Stamp FirstStamp(int column)
    {
        _ = Stamp.TryParse(sample.Rows.Find(row => row.KindAt(column) is CellKind.Stamp or CellKind.Number)?.Cells[column], out var stamp);
        return stamp;
    }

    private bool Rises(int column, bool evenly)
    {
        var values = Sampled(column);
        var steps = values.Skip(1).Zip(values, (later, earlier) => later - earlier).ToList();
        return steps.TrueForAll(step => step > 0) && (!evenly || values.Length >= FewestRowsForPattern && steps.Max() < 1.5 * steps.Min());
    }

    private void SetAsideOtherColumns()
    {
        for (var column = 0; column < Roles.Length; column++)
        {
            var heading = Header.Headings[column];
            if (Roles[column] == ColumnRole.Value && (heading.Name == "" && KindAt(column) == CellKind.Missing || NumbersRows(column)))
            {
                Roles[column] = ColumnRole.Ignored;
            }
            else if (KindAt(column) == CellKind.Text && (Units.TryParse(heading.UnitText, out _) || heading.UnitText.ToLowerInvariant() is "hz"))
            {
                // Its heading promises numbers, so its first bad cell is reported.
                Roles[column] = ColumnRole.Value;
            }
            else if (KindAt(column) == CellKind.Text)
            {
                warn($"{name}: column {column + 1} ('{heading.Name}') holds text, and is left out");
            }
        }
    }

    private bool NumbersRows(int column) => Header.Headings[column] is { NamesRowNumber: true, UnitText: "" or "RN" } heading
        && sample.Rows.Count > 1 && Rises(column, evenly: false) && (heading.Name != "" || CountsRows(sample, column));

    private TableChannel[] NameChannels()
    {
        var line = Header.Line?.Number ?? Header.FirstRowLine;
        var channels = Header.Headings.Where((_, column) => Roles[column] == ColumnRole.Value)
            .Select((heading, index) => new TableChannel(heading.Name == "" ? $"{index + 1}" : heading.Name, heading.UnitText, UnitOf(heading))).ToArray();
        if (channels.Length == 0)
        {
            throw new InputException(name, line, "has no column of measurements");
        }
        if (channels.GroupBy(channel => channel.Id).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException(name, line, $"two columns are named '{twice.Key}'; give each its own name");
        }
        if (!sample.IsUnicode && settings.Encoding is null && channels.FirstOrDefault(channel => !channel.Id.All(char.IsAscii)) is { } guessed)
        {
            warn($"{name}: is not Unicode, and is read as windows-1252. If '{guessed.Id}' looks wrong, set input.encoding");
        }
        return channels;
    }

    private Unit UnitOf(Heading heading)
    {
        if (Units.TryParse(heading.UnitText, out var unit))
        {
            // Volts that are no battery's are a sensor's raw output.
            return unit.Quantity == Quantity.Voltage && !heading.NamesBattery ? unit with { Quantity = Quantity.Unknown } : unit;
        }
        if (heading.IsCounts && settings.CountsPerG is { } countsPerG)
        {
            return new(Quantity.Acceleration, Units.StandardGravity / countsPerG);
        }
        if (heading.UnitText == "")
        {
            return heading.NamesTemperature ? new(Quantity.Temperature, 1) : Units.TryParse(settings.Unit, out unit) ? unit : Unit.Unstated;
        }
        if (!Heading.IsUnit(heading.UnitText))
        {
            warn($"{name}: the unit '{heading.UnitText}' of '{heading.Name}' is not known, so its values are taken as they stand. Known units include {Units.Examples}");
        }
        return Unit.Unstated;
    }
}
