using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>The lag covariances of a signal about its mean, as a whole and for each block of time. All are sums, not averages.</summary>
internal sealed class LagCovariances
{
    private readonly BandSignal signal;
    private readonly double[] mean;
    private readonly List<Piece> pieces = [];
    private readonly List<Stretch> runs;

    public LagCovariances(BandSignal signal, int lags, LagSumCache cache)
    {
        (this.signal, Lags, mean, runs) = (signal, lags, new double[signal.ChannelCount], signal.Runs(lags));
        foreach (var stretch in runs.SelectMany(signal.Pieces))
        {
            pieces.Add(new(stretch, cache.Of(signal.Samples, stretch, lags)));
            Count += stretch.Count;
        }
        foreach (var piece in pieces)
        {
            Simd.AddScaled(mean, (double)piece.Stretch.Count / Count, piece.Sums.Mean);
        }
        Whole = Sum(pieces, runs);
    }

    public int Lags { get; }

    /// <summary>The number of instants in the sums.</summary>
    public int Count { get; }

    public LaggedProducts Whole { get; }

    /// <summary>The sums of each block of time that holds any instant.</summary>
    public IEnumerable<LaggedProducts> Blocks()
    {
        for (var first = 0; first < pieces.Count;)
        {
            var members = pieces.Skip(first).TakeWhile(piece => BlockOf(piece) == BlockOf(pieces[first])).ToList();
            first += members.Count;
            yield return Sum(members, members.ConvertAll(piece => piece.Stretch));
        }
    }

    /// <summary>
    /// The number of instants of a steady record whose covariances would scatter as these do. An earthquake puts its energy
    /// into a few seconds, and counts for little more than those.
    /// </summary>
    /// <param name="whitening">Takes the channels to variables of equal weight.</param>
    public double EffectiveCount(Matrix<double> whitening)
    {
        var (m, l) = (whitening.RowCount, whitening.ColumnCount);
        var (sum, squares, weighted) = (0.0, 0.0, new double[m * l]);
        foreach (var piece in pieces)
        {
            Dense.Multiply(m, l, l, Operand.Of(whitening), piece.Sums.ZeroLag(), weighted, m);
            var energy = Simd.Dot(weighted, Dense.Values(whitening));
            sum += energy;
            squares += energy * energy / piece.Stretch.Count;
        }
        return squares > 0 ? sum * sum / squares : Count;
    }

    private int BlockOf(Piece piece) => (int)Math.Ceiling((piece.Stretch.Start + 1) / signal.BlockLength);

    private LaggedProducts Sum(List<Piece> members, List<Stretch> stretches)
    {
        var stacked = new DenseMatrix(Lags * mean.Length, mean.Length);
        foreach (var piece in members)
        {
            piece.Sums.AddTo(stacked.Values, mean);
        }
        var edges = stretches.ConvertAll(stretch => new LaggedProducts.Ends(SamplesFrom(stretch.Start), SamplesFrom(stretch.End)));
        return new(stacked, edges, stretches.Sum(stretch => stretch.Count));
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

    private sealed record Piece(Stretch Stretch, LagSums Sums);
}
