using System.Text.RegularExpressions;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>A table of natural frequencies and weather, one row for each analysed window, with its columns told apart.</summary>
/// <param name="TimesS">Unix seconds of each row.</param>
internal sealed partial record FrequencyHistory(double[] TimesS, IReadOnlyList<NumberColumn> Frequencies, IReadOnlyList<NumberColumn> Environment)
{
    /// <param name="rowStepS">The time between the rows of a table that has no time column.</param>
    public static FrequencyHistory Read(string path, InputSettings settings, double rowStepS, Action<string> warn)
    {
        var table = NumberTable.Read(path, settings, warn);
        var columns = table.Columns.Where(column => column.Values.Any(double.IsFinite)).Select(Classified).ToList();
        var environment = columns.FindAll(column => column.Quantity is Quantity.Temperature or Quantity.Environment);
        var candidates = columns.Except(environment).Where(column => !NamesStatistic().IsMatch(column.Name)).ToList();
        var frequencies = candidates.FindAll(IsInHertz) is { Count: > 0 } stated ? stated : candidates.FindAll(LooksLikeFrequency);
        if (frequencies.Count == 0)
        {
            throw new InputException(path, "no column holds a frequency; head each with its unit, such as `f1 [Hz]`, and a temperature like `air [degC]`");
        }
        if (table.Columns.Select(column => column.Name).Except(frequencies.Concat(environment).Select(column => column.Name)).ToList() is { Count: > 0 } unused)
        {
            warn($"{path}: not used, as neither a frequency nor weather: {string.Join(", ", unused)}. A unit such as [Hz], [degC] or [%] in the heading settles it.");
        }
        var startS = settings.Start is { } start ? UtcTime.ToSeconds(start) : 0;
        var timesS = table.TimesS ?? [.. Enumerable.Range(0, table.Rows).Select(row => startS + row * rowStepS)];
        CheckOrder(path, timesS, warn);
        return new FrequencyHistory(timesS, frequencies, environment);
    }

    private static NumberColumn Classified(NumberColumn column) => column switch
    {
        _ when NamesStatistic().IsMatch(column.Name) => column with { Quantity = Quantity.Unknown },
        { Quantity: Quantity.Unknown, UnitText: "" } when NamesOtherWeather().IsMatch(column.Name) => column with { Quantity = Quantity.Environment },
        { Quantity: Quantity.Unknown, UnitText: "" } when NamesTemperature().IsMatch(column.Name) => column with { Quantity = Quantity.Temperature },
        { Quantity: Quantity.Velocity } => column with { Quantity = Quantity.Environment },
        _ => column,
    };

    private static bool IsInHertz(NumberColumn column) =>
        column.UnitText.Equals("Hz", StringComparison.OrdinalIgnoreCase) || column.Name.EndsWith("hz", StringComparison.OrdinalIgnoreCase);

    // With no unit to go by: a natural frequency is positive, and seldom strays a fifth from its median.
    private static bool LooksLikeFrequency(NumberColumn column)
    {
        var values = column.Values.Where(value => value > 0).Order().ToList();
        return column.UnitText.Length == 0 && values.Count > 0 && !column.Values.Any(value => value < 0 && value != -1 && value > -99)
            && values[values.Count * 3 / 4] - values[values.Count / 4] < 0.2 * values[values.Count / 2];
    }

    private static void CheckOrder(string path, double[] timesS, Action<string> warn)
    {
        var latestS = double.NegativeInfinity;
        var late = new List<int>();
        foreach (var (index, timeS) in timesS.Index())
        {
            if (timeS <= latestS)
            {
                late.Add(index + 1);
            }
            latestS = Math.Max(latestS, timeS);
        }
        if (late.Count > timesS.Length / 10)
        {
            throw new InputException(path,
                $"{late.Count} rows, from data row {late[0]} on, are no later than a row above them; sort the table by time, oldest first");
        }
        if (timesS.Length > 1 && latestS - timesS[0] < 0.5 * (timesS.Length - 1))
        {
            throw new InputException(path, "its rows are less than a second apart; if time is in days or hours, head the column `date`, `time [d]` or `time [h]`");
        }
        if (late.Count > 0)
        {
            warn($"{path}: {late.Count} rows are left out because they are no later than a row above them, the first being data row {late[0]}");
        }
    }

    [GeneratedRegex(@"std|sigma|damp|zeta|uncert|error", RegexOptions.IgnoreCase)]
    private static partial Regex NamesStatistic();

    [GeneratedRegex(@"temp|deg_?c|^(t|air|deck)(\d*$|[ _-])", RegexOptions.IgnoreCase)]
    private static partial Regex NamesTemperature();

    [GeneratedRegex(@"humid|wind|rain|radiation|pressure|^rh($|[ _-])", RegexOptions.IgnoreCase)]
    private static partial Regex NamesOtherWeather();
}
