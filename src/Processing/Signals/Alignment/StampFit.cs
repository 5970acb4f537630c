using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>
/// Finds when samples were really taken. A digitiser ticks evenly while its stamps jitter, are rounded, or disagree with the stated rate,
/// so a line is fitted to the stamps against the count of samples, and broken only where samples are missing.
/// </summary>
internal sealed class StampFit
{
    private const int Neighbours = 5;
    private const int MostForMedian = 501;
    private const int FewestToBend = 32;

    // Stamp i belongs to sample stampedSamples[i]. A last entry holds the count of samples.
    private readonly int[] stampedSamples;
    private readonly double[] stampTimesS;
    private readonly double sampleIntervalS;
    private readonly double jitterS;
    private readonly double breakS;

    private StampFit(ReadOnlySpan<Piece> pieces)
    {
        (stampedSamples, stampTimesS) = Stamps(pieces);
        sampleIntervalS = 1 / pieces[0].Block.RateHz;
        if (pieces[0].Block is { File: null, TimesS: null } && stampTimesS.Length > 3 && !StatedRateHolds())
        {
            var measuredS = Median(i => (stampTimesS[i] - stampTimesS[i - 1]) / (stampedSamples[i] - stampedSamples[i - 1]));
            sampleIntervalS = measuredS > sampleIntervalS / 4 && measuredS < sampleIntervalS * 4 ? measuredS : sampleIntervalS;
        }
        var stampsAreExact = stampTimesS.Length <= 3 || pieces[0].Block is { File: not null, TimesS: null } || StatedRateHolds();
        jitterS = stampsAreExact && pieces[0].Block.TimesS is null ? 0 : Median(i => Math.Abs(Slip(i - 1, i)));
        var packetS = sampleIntervalS * stampedSamples[^1] / stampTimesS.Length;
        breakS = Math.Max(sampleIntervalS / 2, Math.Clamp(packetS / 2, 4 * jitterS, 9 * jitterS));
    }

    /// <summary>The runs in pieces of about one stated rate, sorted by time. Samples are numbered through all the pieces.</summary>
    public static List<EvenRun> Runs(ReadOnlySpan<Piece> pieces) => new StampFit(pieces).Runs();

    private List<EvenRun> Runs()
    {
        var starts = RunStarts();
        var spans = starts.Zip(starts.Skip(1).Append(stampTimesS.Length), (from, to) => (From: from, To: to)).ToList();

        // A run with few stamps says little about the rate, so it takes that of the longest.
        var longest = spans.MaxBy(span => span.To - span.From);
        var best = Line(longest.From, longest.To, sampleIntervalS, fitRate: true);
        return spans.ConvertAll(span =>
        {
            var stretches = new List<Stretch>();
            var line = span == longest ? best : Line(span.From, span.To, best.IntervalS, fitRate: span.To - span.From >= FewestToBend);
            AddStretches(span.From, span.To, line, stretches);
            return new EvenRun(stretches);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Samples, double[] StampsS) Stamps(ReadOnlySpan<Piece> pieces)
    {
        var count = 0;
        foreach (var piece in pieces)
        {
            count += piece.Block.TimesS is null ? 1 : piece.Count;
        }
        var (samples, stampsS) = (new int[count + 1], new double[count]);
        var next = 0;
        foreach (var piece in pieces)
        {
            var (stamps, each) = piece.Block.TimesS is null ? (1, piece.Count) : (piece.Count, 1);
            for (var i = 0; i < stamps; i++, next++)
            {
                stampsS[next] = piece.Block.TimeAt(piece.First + i);
                samples[next + 1] = samples[next] + each;
            }
        }
        return (samples, stampsS);
    }

    /// <summary>How much later one stamp is than another stamp and the samples between them account for.</summary>
    private double Slip(int from, int to) => stampTimesS[to] - stampTimesS[from] - (stampedSamples[to] - stampedSamples[from]) * sampleIntervalS;

    private bool StatedRateHolds()
    {
        var exact = 0;
        for (var i = 1; i < stampTimesS.Length; i++)
        {
            exact += Math.Abs(Slip(i - 1, i)) < Grid.Tolerance * sampleIntervalS ? 1 : 0;
        }
        return 2 * exact >= stampTimesS.Length - 1;
    }

    private double Median(Func<int, double> ofStep)
    {
        var steps = stampTimesS.Length - 1;
        var values = new double[Math.Min(steps, MostForMedian)];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = ofStep(1 + (int)((long)i * steps / values.Length));
        }
        return steps == 0 ? 0 : ArrayStatistics.MedianInplace(values);
    }

    // Lost samples move every later stamp; one stamp that is merely late moves no other.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> RunStarts()
    {
        List<int> starts = [0];
        for (var i = 1; i < stampTimesS.Length; i++)
        {
            if (Math.Abs(Slip(i - 1, i)) > breakS && Lasts(i, starts[^1]))
            {
                starts.Add(i);
            }
        }
        return starts;
    }

    private bool Lasts(int stamp, int runStart)
    {
        double Level(int from, int to) => Enumerable.Range(from, to - from).Select(i => Slip(stamp, i)).Median();
        var before = Level(Math.Max(runStart, stamp - Neighbours), stamp);
        return Math.Abs(Level(stamp, Math.Min(stampTimesS.Length, stamp + Neighbours)) - before) > breakS;
    }

    /// <summary>Least squares, and once more without the stamps that lie far off.</summary>
    private Stretch Line(int from, int to, double intervalS, bool fitRate)
    {
        var guess = new Stretch(stampedSamples[from], stampedSamples[to] - stampedSamples[from], stampTimesS[from], intervalS);
        return Refit(from, to, Refit(from, to, guess, double.PositiveInfinity, fitRate), breakS, fitRate);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Stretch Refit(int from, int to, Stretch line, double limitS, bool fitRate)
    {
        double n = 0, sumX = 0, sumY = 0, sumXX = 0, sumXY = 0;
        for (var i = from; i < to; i++)
        {
            double x = stampedSamples[i] - line.First, y = Residual(line, i);
            if (Math.Abs(y) <= limitS)
            {
                (n, sumX, sumY, sumXX, sumXY) = (n + 1, sumX + x, sumY + y, sumXX + x * x, sumXY + x * y);
            }
        }
        if (2 * n < to - from)
        {
            return line;
        }
        var slope = fitRate && n >= 3 ? (n * sumXY - sumX * sumY) / (n * sumXX - sumX * sumX) : 0;
        slope = Math.Abs(slope) < line.IntervalS / 2 ? slope : 0;
        return line with { StartS = line.StartS + (sumY - slope * sumX) / n, IntervalS = line.IntervalS + slope };
    }

    private double Residual(Stretch line, int stamp) => stampTimesS[stamp] - line.StartS - (stampedSamples[stamp] - line.First) * line.IntervalS;

    // An oscillator follows the temperature, so a run is halved until a line fits each part.
    private void AddStretches(int from, int to, Stretch line, List<Stretch> stretches)
    {
        if (!Bends(from, to, line))
        {
            stretches.Add(line);
            return;
        }
        var middle = (from + to) / 2;
        AddStretches(from, middle, Line(from, middle, line.IntervalS, fitRate: true), stretches);
        AddStretches(middle, to, Line(middle, to, line.IntervalS, fitRate: true), stretches);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Bends(int from, int to, Stretch line)
    {
        const int Parts = 4;
        var each = (to - from) / Parts;
        if (to - from < (jitterS > 0 ? FewestToBend : Parts))
        {
            return false;
        }
        var limitS = Math.Max(line.IntervalS / 10, 6 * jitterS / Math.Sqrt(each));
        for (var part = 0; part < Parts; part++)
        {
            var sumS = 0.0;
            for (var i = from + part * each; i < from + (part + 1) * each; i++)
            {
                sumS += Math.Clamp(Residual(line, i), -breakS, breakS);
            }
            if (Math.Abs(sumS) > each * limitS)
            {
                return true;
            }
        }
        return false;
    }
}
