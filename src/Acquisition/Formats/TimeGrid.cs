using System.Runtime.CompilerServices;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>
/// Turns a file's stamped rows into blocks. Stamps that are even to within their rounding give an exact grid, which carries on
/// from one chunk to the next; missing rows end a block; and only stamps that are truly uneven are passed on.
/// </summary>
internal sealed class TimeGrid
{
    /// <summary>Rounding spreads stamps over one unit of their last digit. The rest allows for the error of the fitted rate.</summary>
    private const double RoundingSpread = 1.25;

    /// <summary>Fewer long steps than this are missing rows, even where a slightly lower rate and rounding could explain them.</summary>
    private const int FewestRoundingSteps = 8;

    /// <summary>With more gaps per row than this the rows are simply irregular, as under a deadband.</summary>
    private const double MostGapsPerRow = 0.1;

    private Line? line;
    private double rateHz;

    /// <param name="rows">Samples with <see cref="SampleBlock.TimesS"/>, which must not fall.</param>
    /// <param name="originS">What the stamps count from. It is added last, as it would blur their rounding.</param>
    public List<SampleBlock> Cut(SampleBlock rows, double originS)
    {
        var times = rows.TimesS!;
        var noiseS = 4 * (Math.BitIncrement(Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]))) - Math.Max(Math.Abs(times[0]), Math.Abs(times[^1])));
        noiseS = Math.Max(noiseS, 1e-9);
        var resolutionS = Resolution(times, noiseS);
        var toleranceS = RoundingSpread * resolutionS + noiseS;
        var runs = Runs(times, resolutionS, toleranceS);
        var longest = times.AsSpan(runs.MaxBy(run => run.End.Value - run.Start.Value));
        if (longest.Length > 1 && longest[^1] > longest[0] && !Fits(longest, rateHz, toleranceS))
        {
            rateHz = PlainestRate(longest, noiseS) ?? PlainestRate(longest, toleranceS) ?? MeanRate(times, runs);
        }
        if (runs.Count > FewestRoundingSteps + MostGapsPerRow * times.Length)
        {
            runs = [0..times.Length];
        }
        return runs.ConvertAll(run => Place(runs.Count == 1 ? rows : rows.Slice(run.Start.Value, run.End.Value - run.Start.Value), originS, toleranceS));
    }

    private SampleBlock Place(SampleBlock run, double originS, double toleranceS)
    {
        var times = run.TimesS!;
        if (!Fits(times, rateHz, toleranceS))
        {
            line = null;
            return run with { StartS = originS + times[0], RateHz = rateHz, TimesS = times.Length > 1 ? Array.ConvertAll(times, time => originS + time) : null };
        }
        var (low, high) = Residuals(times, times[0], rateHz);
        var startS = Continue(times, toleranceS);
        if (startS is null)
        {
            // Stamps coarser than the interval are cut, not rounded, by the clocks that write them.
            var shiftS = high - low > 1 / rateHz ? high : Math.Max(high, -low) <= toleranceS / 2 ? 0 : (low + high) / 2;
            startS = times[0] + shiftS;
            line = new(startS.Value, rateHz, (low + high) / 2 - shiftS, times.Length);
        }
        return run with { StartS = originS + startS.Value, RateHz = rateHz, TimesS = null };
    }

    /// <summary>Where a run starts on the line in force, straight on or after whole missing rows; null where it is off that line.</summary>
    private double? Continue(ReadOnlySpan<double> times, double toleranceS)
    {
        if (line is null || line.RateHz != rateHz)
        {
            return null;
        }
        var (low, high) = Residuals(times, line.StartS + line.BiasS + line.Next / rateHz, rateHz);
        var skipped = Math.Max(high, -low) <= toleranceS / 2 ? 0 : Math.Max(0, Math.Round((low + high) / 2 * rateHz));
        if (Math.Max(high - skipped / rateHz, skipped / rateHz - low) > toleranceS / 2)
        {
            return null;
        }
        var startS = line.StartS + (line.Next + skipped) / rateHz;
        line = line with { Next = line.Next + skipped + times.Length };
        return startS;
    }

    private static List<Range> Runs(double[] times, double resolutionS, double toleranceS)
    {
        var usualS = UsualStep(times);
        var runs = SplitAt(times, 1.5 * usualS);
        if (runs.Count <= FewestRoundingSteps && usualS > 0 || usualS > 2.5 * resolutionS)
        {
            return runs;
        }
        // The stamps are about as coarse as the interval, so rounding alone makes some steps long.
        var rounded = SplitAt(times, usualS + 1.5 * resolutionS);
        var longest = times.AsSpan(rounded.MaxBy(run => run.End.Value - run.Start.Value));
        return usualS == 0 || PlainestRate(longest, toleranceS) is not null ? rounded : runs;
    }

    /// <summary>The median of some steps, taken at a prime stride so that it does not beat with a pattern in them.</summary>
    private static double UsualStep(double[] times)
    {
        var stride = times.Length > 2000 ? 37 : 1;
        var steps = new double[(times.Length - 2 + stride) / stride];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = times[i * stride + 1] - times[i * stride];
        }
        Array.Sort(steps);
        return steps.Length == 0 ? 0 : steps[(steps.Length - 1) / 2];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Range> SplitAt(double[] times, double gapS)
    {
        var runs = new List<Range>();
        var first = 0;
        for (var i = 1; i <= times.Length; i++)
        {
            if (i == times.Length || times[i] - times[i - 1] > gapS)
            {
                runs.Add(first..i);
                first = i;
            }
        }
        return runs;
    }

    /// <summary>The unit of the last digit of the latest stamps, which are the coarsest where a format keeps a fixed number of digits.</summary>
    private static double Resolution(double[] times, double noiseS)
    {
        var latest = times.AsSpan(Math.Max(0, times.Length - 64));
        for (var perSecond = 1.0; 1 / perSecond > 2 * noiseS; perSecond *= 10)
        {
            var whole = true;
            foreach (var time in latest)
            {
                whole &= Math.Abs(time - Math.Round(time * perSecond) / perSecond) <= noiseS / 2;
            }
            if (whole && (latest[^1] > latest[0] || Array.TrueForAll(times, time => Math.Abs(time - Math.Round(time * perSecond) / perSecond) <= noiseS / 2)))
            {
                return 1 / perSecond;
            }
        }
        return 2 * noiseS;
    }

    /// <summary>The rate or interval with the fewest digits that explains the stamps: 256 Hz, not 255.9997.</summary>
    private static double? PlainestRate(ReadOnlySpan<double> times, double toleranceS)
    {
        var intervalS = FittedInterval(times);
        if (!(intervalS > 0) || !Fits(times, 1 / intervalS, toleranceS))
        {
            return null;
        }
        // Rounding averages out over many stamps, so the fit is better than any one of them.
        var doubt = toleranceS / (times[^1] - times[0]) * Math.Min(1, 8 / Math.Sqrt(times.Length));
        for (var digits = 1; digits <= 6; digits++)
        {
            foreach (var rate in (ReadOnlySpan<double>)[Significant(1 / intervalS, digits), 1 / Significant(intervalS, digits)])
            {
                if (Math.Abs(rate * intervalS - 1) <= doubt && Fits(times, rate, toleranceS))
                {
                    return rate;
                }
            }
        }
        return 1 / intervalS;
    }

    private static double Significant(double value, int digits)
    {
        var shift = digits - 1 - (int)Math.Floor(Math.Log10(value));
        var power = Math.Pow(10, Math.Abs(shift));
        return shift >= 0 ? Math.Round(value * power) / power : Math.Round(value / power) * power;
    }

    private static double MeanRate(double[] times, List<Range> runs) => (times.Length - runs.Count) / runs.Sum(run => times[run.End.Value - 1] - times[run.Start]);

    /// <summary>The least-squares slope of time against row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FittedInterval(ReadOnlySpan<double> times)
    {
        double count = times.Length;
        var sum = 0.0;
        for (var i = 0; i < times.Length; i++)
        {
            sum += (i - (count - 1) / 2) * (times[i] - times[0]);
        }
        return 12 * sum / (count * (count * count - 1));
    }

    private static bool Fits(ReadOnlySpan<double> times, double rateHz, double toleranceS) =>
        rateHz > 0 && Residuals(times, times[0], rateHz) is var (low, high) && high - low <= toleranceS;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Low, double High) Residuals(ReadOnlySpan<double> times, double startS, double rateHz)
    {
        var (low, high, intervalS) = (double.MaxValue, double.MinValue, 1 / rateHz);
        for (var i = 0; i < times.Length; i++)
        {
            var residual = times[i] - startS - i * intervalS;
            low = double.MinNative(low, residual);
            high = double.MaxNative(high, residual);
        }
        return (low, high);
    }

    /// <param name="BiasS">How far the middle of the stamps' scatter lies above the line.</param>
    /// <param name="Next">The place on the line of the next row.</param>
    private sealed record Line(double StartS, double RateHz, double BiasS, double Next);
}
