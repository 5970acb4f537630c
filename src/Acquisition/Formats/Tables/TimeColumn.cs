using System.Runtime.CompilerServices;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Reads a table's times: seconds from its start, Unix time, a date, or a date and a time of day in two columns.</summary>
internal sealed class TimeColumn
{
    public const string Advice = "Write times as seconds, or as 2026-03-01T04:00:00Z";

    /// <summary>March 1973. No recording lasts this long, so a larger time is a Unix time.</summary>
    public const double EarliestUnixS = 1e8;

    private const double DayS = 86400;
    private const double SpreadsheetEpochS = -25569 * DayS;

    /// <summary>As seconds, a shorter step would mean over 40 kHz. As a spreadsheet's days it is about two seconds.</summary>
    private const double LongestStepInDays = 2.5e-5;

    private readonly LocalClock clock;
    private readonly DateOrder order;
    private readonly double unitS = 1;
    private readonly bool isSpreadsheetDate;
    private double midnightS;
    private double clockS;
    private int? offsetS;
    private double previousClockS;

    public TimeColumn(InputFile file, TableLayout layout, InputSettings settings, Action<string> warn)
    {
        var headings = layout.Header.Headings.Where((_, column) => layout.Roles[column] is ColumnRole.Time or ColumnRole.Stamp);
        clock = new LocalClock(headings.Select(heading => heading.Zone).FirstOrDefault(zone => zone is not null && LocalClock.FindZone(zone) is not null)
            ?? settings.TimeZone);
        var numeric = Array.IndexOf(layout.Roles, ColumnRole.Time);
        if (numeric >= 0)
        {
            var heading = layout.Header.Headings[numeric];
            if (!heading.HasUnitOfTime)
            {
                throw new InputException(file.Name, layout.Header.Line!.Number,
                    $"'{heading.UnitText}' is not a unit of time; head the column `time [s]` or `time [ms]`, or delete it and give --rate");
            }
            var times = layout.Sampled(numeric);
            var (first, step) = (times[0], (times[^1] - times[0]) / (times.Length - 1));
            isSpreadsheetDate = heading.SecondsPerUnit is null or DayS && first is > 20000 and < 80000 && (heading.NamesDate || step is > 0 and < LongestStepInDays);
            unitS = heading.SecondsPerUnit ?? first switch { > 1e17 => 1e-9, > 1e14 => 1e-6, > 1e11 => 1e-3, _ => 1 };
            IsDated = isSpreadsheetDate || first * unitS >= EarliestUnixS;
            if (!IsDated && heading.SecondsPerUnit is null && step > 1 && Array.Exists(layout.Channels, channel => channel.Unit.Quantity == Quantity.Acceleration))
            {
                warn($"{file.Name}: '{heading.Name}' has no unit and is taken as seconds, so rows are {step:G4} s apart. If it is in milliseconds, head it `time [ms]`");
            }
            return;
        }
        for (var column = 0; column < layout.Roles.Length && !IsDated; column++)
        {
            if (layout.Roles[column] == ColumnRole.Stamp && Stamp.TryParse(layout.FirstRow.Cells.ElementAtOrDefault(column), out var stamp) && stamp.HasDate)
            {
                (IsDated, order) = (true, settings.DateOrder ?? stamp.EvidentOrder ?? FindOrder(file, layout, column));
            }
        }
        IsRunning = !IsDated || settings.TimeZone is not null;
    }

    /// <summary>False where times count from an unstated start.</summary>
    public bool IsDated { get; }

    /// <summary>True where a row's time depends on the rows before it: a time of day passes midnight, and a local hour comes twice.</summary>
    public bool IsRunning { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FromNumber(double number) =>
        isSpreadsheetDate ? clock.ToUtc(Math.Round(number * DayS, 3) + SpreadsheetEpochS)
        : unitS < 1 ? number / Math.Round(1 / unitS)
        : number * unitS;

    /// <summary>Takes in a cell that holds the row's date, its time of day or both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTake(ReadOnlySpan<byte> cell)
    {
        if (!Stamp.TryParse(cell, out var stamp))
        {
            return false;
        }
        if (stamp.HasClock)
        {
            (clockS, offsetS) = (stamp.ClockS, stamp.OffsetS);
        }
        if (stamp.HasDate)
        {
            midnightS = stamp.MidnightS(order) ?? double.NaN;
        }
        return !stamp.HasDate || IsDated && !double.IsNaN(midnightS);
    }

    /// <summary>The time of the row whose cells were taken in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double EndRow()
    {
        if (!IsDated)
        {
            midnightS += clockS < previousClockS - DayS / 2 ? DayS : 0;
            previousClockS = clockS;
            return midnightS + clockS;
        }
        var timeS = offsetS is { } offset ? midnightS - offset + clockS : clock.ToUtc(midnightS + clockS);
        (clockS, offsetS) = (0, null);
        return timeS;
    }

    /// <summary>Reads on until a day above 12 shows which number is the day.</summary>
    private static DateOrder FindOrder(InputFile file, TableLayout layout, int column)
    {
        using var lines = new LineReader(file);
        while (lines.Read())
        {
            var cell = ReadOnlySpan<byte>.Empty;
            for (int position = 0, passed = 0; passed <= column && position <= lines.Line.Length; passed++)
            {
                cell = Cells.Next(lines.Line, ref position, layout.Separator);
            }
            if (lines.Number >= layout.Header.FirstRowLine && Stamp.TryParse(cell, out var stamp) && stamp is { HasDate: true, EvidentOrder: { } evident })
            {
                return evident;
            }
        }
        throw new InputException(file.Name, layout.FirstRow.Number,
            $"the date {TextEncodings.Quote(layout.FirstRow.Cells[column])} could have the day, the month or the year first; say which with --date-order or input.date_order");
    }
}
