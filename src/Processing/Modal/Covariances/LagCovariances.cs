using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>
/// The lag covariances of a signal about its mean, as a whole and for each block of time. All are sums, not averages.
/// A block far louder than the rest is weighted down, so that one lorry, or the first seconds of an earthquake, is not the whole record.
/// </summary>
internal sealed class LagCovariances
{
    // No block weighs more than this many times the one that a quarter of the blocks exceed.
    private const double LoudestRatio = 2;
    private const double LoudFraction = 0.25;

    private readonly BandSignal signal;
    private readonly double[] mean;
    private readonly List<TimeBlock> blocks = [];

    public LagCovariances(BandSignal signal, int lags, LagSumCache cache)
    {
        (this.signal, Lags, mean) = (signal, lags, new double[signal.ChannelCount]);
        var runs = signal.Time.Runs(lags);
        Count = runs.Sum(run => run.Count);
        for (var block = 0; block < Timeline.Blocks; block++)
        {
            if (signal.Time.Within(block, runs) is { Count: > 0 } pieces)
            {
                blocks.Add(new(pieces, pieces.ConvertAll(piece => cache.Of(signal.Samples, piece, lags))));
            }
        }
        foreach (var sums in blocks.SelectMany(block => block.Sums))
        {
            Simd.AddScaled(mean, (double)sums.Count / Count, sums.Mean);
        }
        EffectiveCount = Weigh();
        Whole = Sum(blocks, new(lags * mean.Length, mean.Length));
    }

    public int Lags { get; }

    /// <summary>The number of instants in the sums.</summary>
    public int Count { get; }

    /// <summary>The number of instants of a steady record whose covariances would scatter as these do.</summary>
    public double EffectiveCount { get; }

    public LaggedProducts Whole { get; }

    /// <summary>The weighted sums of each block of time that holds any instant. Each is overwritten by the next.</summary>
    public IEnumerable<LaggedProducts> Blocks()
    {
        var stacked = new DenseMatrix(Lags * mean.Length, mean.Length);
        return blocks.Select(block => Sum([block], stacked));
    }

    // A block's power is measured on uncorrelated variables, in which a weak mode and the noise count as much as a strong mode.
    private double Weigh()
    {
        var zeroLags = blocks.ConvertAll(block => block.ZeroLag(mean.Length));
        var total = new DenseMatrix(mean.Length, mean.Length);
        zeroLags.ForEach(zeroLag => Simd.AddScaled(total.Values, 1, zeroLag));
        var whitening = Whitening.Decorrelate(total);
        var inverse = Dense.Values(Dense.Multiply(whitening, whitening, transposeA: true));
        for (var b = 0; b < blocks.Count; b++)
        {
            blocks[b].Power = Simd.Dot(zeroLags[b], inverse) / blocks[b].Count;
        }
        var loudestFirst = new List<TimeBlock>(blocks);
        loudestFirst.Sort((first, second) => second.Power.CompareTo(first.Power));
        var ceiling = LoudestRatio * loudestFirst[(int)(LoudFraction * blocks.Count)].Power;
        var (sum, squares) = (0.0, 0.0);
        foreach (var block in blocks)
        {
            block.Weight = block.Power > ceiling && ceiling > 0 ? ceiling / block.Power : 1;
            sum += block.Weight * block.Power * block.Count;
            squares += Math.Pow(block.Weight * block.Power, 2) * block.Count;
        }
        return squares > 0 ? sum * sum / squares : Count;
    }

    private LaggedProducts Sum(List<TimeBlock> members, DenseMatrix stacked)
    {
        Array.Clear(stacked.Values);
        var edges = new List<LaggedProducts.Edge>();
        var lastEnd = -1;
        foreach (var block in members)
        {
            block.Sums.ForEach(sums => sums.AddTo(stacked.Values, mean, block.Weight));
            foreach (var piece in block.Pieces)
            {
                // Where two pieces meet, only the step in their weights is an edge.
                var step = -block.Weight;
                if (piece.Start == lastEnd)
                {
                    step += edges[^1].Step;
                    edges.RemoveAt(edges.Count - 1);
                }
                if (step != 0)
                {
                    edges.Add(new(SamplesFrom(piece.Start), step));
                }
                edges.Add(new(SamplesFrom(lastEnd = piece.End), block.Weight));
            }
        }
        return new(stacked, edges, members.Sum(block => block.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DenseMatrix SamplesFrom(int start)
    {
        var values = new double[mean.Length * (Lags - 1)];
        for (var at = 0; at < values.Length; start++)
        {
            for (var c = 0; c < mean.Length; c++)
            {
                values[at++] = signal.Samples[c][start] - mean[c];
            }
        }
        return new(mean.Length, Lags - 1, values);
    }

    // Gaps cut a block into pieces.
    private sealed record TimeBlock(List<Stretch> Pieces, List<LagSums> Sums)
    {
        public int Count { get; } = Pieces.Sum(piece => piece.Count);

        public double Power { get; set; }

        public double Weight { get; set; }

        public double[] ZeroLag(int channels)
        {
            var total = new double[channels * channels];
            Sums.ForEach(sums => sums.AddZeroLagTo(total));
            return total;
        }
    }
}
