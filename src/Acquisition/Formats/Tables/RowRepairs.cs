using System.Runtime.CompilerServices;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Finds what parses as a measurement and is none.</summary>
internal static class RowRepairs
{
    /// <summary>A placeholder stands at least this many times above every real value. In raw counts it does not.</summary>
    private const double PlaceholderRatio = 5;

    private static readonly double[] Placeholders = [-999, -999.9, -9999, -9999.9, -99999];

    /// <summary>Turns the numbers that loggers write for "no value" into gaps.</summary>
    /// <param name="values">In SI units.</param>
    public static void BlankPlaceholders(double[] values, TableChannel channel, string file, Action<string> warn)
    {
        foreach (var placeholder in Placeholders)
        {
            var (stored, zero) = (channel.Unit.ToSi(placeholder), channel.Unit.Offset);
            if (values.AsSpan().Contains(stored)
                && !Array.Exists(values, value => value != stored && PlaceholderRatio * Math.Abs(value - zero) > Math.Abs(stored - zero))
                && (channel.Unit.Quantity == Quantity.Temperature || Array.Exists(values, value => value != stored)))
            {
                values.AsSpan().Replace(stored, double.NaN);
                warn($"{file}: {placeholder} in column '{channel.Id}' is taken as a missing value");
            }
        }
    }

    /// <summary>
    /// Drops rows that were written twice, which would otherwise raise the measured rate. Where any rows share a stamp
    /// and differ, the stamps are merely coarse, and all stay.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SampleBlock WithoutDoubledRows(SampleBlock rows, string file, Action<string> warn)
    {
        var times = rows.TimesS!;
        var doubled = 0;
        for (var row = 1; row < times.Length; row++)
        {
            if (times[row] == times[row - 1])
            {
                if (!RepeatsValues(rows, row))
                {
                    return rows;
                }
                doubled++;
            }
        }
        if (doubled == 0)
        {
            return rows;
        }
        warn($"{file}: rows that repeat the row above them, time and all, are left out");
        return Keep(rows, [.. Enumerable.Range(0, times.Length).DistinctBy(row => rows.TimesS![row])]);
    }

    private static bool RepeatsValues(SampleBlock rows, int row) => Array.TrueForAll(rows.Samples, column => column[row].Equals(column[row - 1]));

    private static SampleBlock Keep(SampleBlock rows, int[] kept) => rows with
    {
        TimesS = Array.ConvertAll(kept, row => rows.TimesS![row]),
        Samples = Array.ConvertAll(rows.Samples, column => Array.ConvertAll(kept, row => column[row])),
    };
}
