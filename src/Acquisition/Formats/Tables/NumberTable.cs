using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <param name="UnitText">The unit as the heading gives it, such as Hz; empty where it gives none.</param>
/// <param name="Values">In SI units where the unit is a known one; NaN for an empty cell.</param>
internal sealed record NumberColumn(string Name, string UnitText, Quantity Quantity, double[] Values);

/// <summary>A whole table, row for row, for data that is not a sampled signal: a history of frequencies, say. Index 0 is data row 1.</summary>
/// <param name="TimesS">Unix seconds, or null where the table has no time column.</param>
internal sealed record NumberTable(IReadOnlyList<NumberColumn> Columns, double[]? TimesS, TimeQuality TimeQuality)
{
    public int Rows => Columns[0].Values.Length;

    public static NumberTable Read(string path, InputSettings settings, Action<string> warn)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, Directory.Exists(path) ? "is a folder; name one table" : "there is no such file");
        }
        var file = Archives.Unpack(InputFile.OnDisk(path)) is [var only] ? only : throw new InputException(path, "must hold exactly one table");
        using var rows = new TableRows(file, settings, warn);
        var originS = rows.IsDated ? 0 : TableReader.UndatedStartS(file, settings);
        var times = new List<double>();
        var values = Array.ConvertAll(rows.Layout.Channels, _ => new List<double>());
        while (rows.Read())
        {
            times.Add(originS + rows.TimeS);
            for (var column = 0; column < values.Length; column++)
            {
                values[column].AddRange(Enumerable.Repeat(double.NaN, (int)rows.Index - values[column].Count));
                values[column].Add(rows.Values[column]);
            }
        }
        var columns = rows.Layout.Channels.Select((channel, column) => new NumberColumn(channel.Id, channel.UnitText, channel.Unit.Quantity, [.. values[column]]))
            .ToList();
        foreach (var (column, channel) in columns.Zip(rows.Layout.Channels))
        {
            RowRepairs.BlankPlaceholders(column.Values, channel, path, warn);
        }
        return new(columns, rows.HasTime ? [.. times] : null, rows.IsDated ? TimeQuality.Stamped : TimeQuality.Absent);
    }
}
