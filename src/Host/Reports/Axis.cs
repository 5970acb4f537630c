namespace BridgeMonitor.Host.Reports;

internal enum AxisScale
{
    Linear,
    Logarithmic,

    /// <summary>Unix seconds, labelled in UTC.</summary>
    Time,
}

/// <summary>One axis of a plot. An end that is left out is taken from the data.</summary>
internal sealed record Axis(string Label, AxisScale Scale = AxisScale.Linear, double? Min = null, double? Max = null)
{
    private const double DayS = 86400;
    private static readonly double[] RoundNumbers = [1, 2, 5, 10];
    private static readonly double[] TimeStepsS = [1, 5, 15, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, DayS, 2 * DayS, 7 * DayS, 14 * DayS, 30 * DayS, 91 * DayS];

    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public bool CanShow(double value) => double.IsFinite(value) && (Scale != AxisScale.Logarithmic || value > 0);

    /// <summary>The axis with both ends set, leaving a margin of so much of the range.</summary>
    public Axis Fitted(IEnumerable<double> values, double margin)
    {
        var shown = values.Where(CanShow).Select(Warp).DefaultIfEmpty(0).ToList();
        var (low, high) = (Min is { } min ? Warp(min) : shown.Min(), Max is { } max ? Warp(max) : shown.Max());
        var isFlat = high - low <= 1e-12 * Math.Abs(low);
        var pad = !isFlat ? margin * (high - low) : low == 0 || Scale != AxisScale.Linear ? 1 : 0.05 * Math.Abs(low);
        return isFlat
            ? this with { Min = Unwarp(low - pad), Max = Unwarp(low + pad) }
            : this with { Min = Min ?? Unwarp(low - pad), Max = Max ?? Unwarp(high + pad) };
    }

    /// <summary>From 0 to 1 along a fitted axis.</summary>
    public double Fraction(double value) => (Warp(value) - Warp(Min!.Value)) / (Warp(Max!.Value) - Warp(Min.Value));

    /// <summary>Up to about so many round values along a fitted axis.</summary>
    public IEnumerable<(double Value, string Text)> Ticks(int most)
    {
        var (low, high) = (Min!.Value, Max!.Value);
        if (Categories is not null)
        {
            return Categories.Select((name, i) => ((double)i, name)).Where((_, i) => i % ((Categories.Count + most - 1) / most) == 0);
        }
        if (Scale == AxisScale.Logarithmic && high > 8 * low)
        {
            var decades = Multiples(Math.Floor(Math.Log10(low)), Math.Log10(high), Math.Ceiling(Math.Log10(high / low) / most));
            return decades.SelectMany(decade => RoundNumbers[..(3 * Math.Log10(high / low) < most + 2 ? 3 : 1)].Select(digit => digit * Math.Pow(10, decade)))
                .Where(value => value >= low && value <= high).Select(value => (value, $"{value:G6}"));
        }
        var least = (high - low) / most;
        if (Scale == AxisScale.Time)
        {
            var stepS = TimeStepsS.FirstOrDefault(step => step >= least, RoundStep(least / DayS) * DayS);
            var format = stepS >= DayS ? "yyyy-MM-dd" : stepS >= 60 ? "MM-dd HH:mm" : "HH:mm:ss";
            return Multiples(low, high, stepS).Select(value => (value, DateTime.UnixEpoch.AddSeconds(value).ToString(format)));
        }
        return Multiples(low, high, RoundStep(least)).Select(value => (value, $"{value:G8}"));
    }

    private static double RoundStep(double least)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return decade * RoundNumbers.FirstOrDefault(digit => digit * decade >= least, RoundNumbers[^1]);
    }

    private static IEnumerable<double> Multiples(double low, double high, double step)
    {
        for (var k = (long)Math.Ceiling(low / step); k * step <= high; k++)
        {
            yield return k * step;
        }
    }

    private double Warp(double value) => Scale == AxisScale.Logarithmic ? Math.Log10(value) : value;

    private double Unwarp(double value) => Scale == AxisScale.Logarithmic ? Math.Pow(10, value) : value;
}
