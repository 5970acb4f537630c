using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>Reference-based SSI-COV: the past and the future of the references.</summary>
internal sealed class OutputOnlyProblem : IHankelProblem
{
    // Bounds on the side of the Hankel matrix, whose cube is the cost: with block rows chosen here, and with the user's.
    private const int PreferredSize = 256;
    private const int LargestSize = 1000;
    private const int MostReferences = 32;
    private const int FewestRows = 8;

    // With fewer instants than this to each row of the matrix, chance correlations come close to real ones.
    private const int InstantsPerRow = 16;

    private readonly Matrix<double> references;
    private readonly Matrix<double> everyChannel;
    private readonly DenseMatrix share;

    public OutputOnlyProblem(LagCovariances covariances, int? blockRows)
    {
        Covariances = covariances;
        var count = covariances.EffectiveCount;
        var most = Math.Min(Math.Min(MostReferences, LargestSize / (blockRows ?? 1)), (int)(2 * count / InstantsPerRow / (blockRows ?? FewestRows)));
        references = References.Choose(covariances.Whole, count, Math.Max(2, most));
        BlockRows = blockRows ?? Math.Min(covariances.Lags / 2, Math.Max(FewestRows, (int)Math.Min(PreferredSize, count / InstantsPerRow) / Outputs));
        NoiseFloor = CanonicalSubspace.ChanceCorrelation(BlockRows, Outputs, Outputs, count);
        everyChannel = DenseMatrix.CreateIdentity(covariances.Whole.Channels);
        share = new(BlockRows * Outputs, BlockRows * Outputs);
    }

    public int Outputs => references.RowCount;

    public int BlockRows { get; }

    public double NoiseFloor { get; }

    public bool InputsAreMeasured => false;

    public LagCovariances Covariances { get; }

    public PastAndFuture Moments()
    {
        var (gram, p) = (Covariances.Whole.Gram(references, 2 * BlockRows), BlockRows * Outputs);
        return new(Dense.Block(gram, 0, p, 0, p), Dense.Block(gram, p, p, p, p), Dense.Block(gram, p, p, 0, p));
    }

    public (Matrix<double> Future, Matrix<double> Channels) Apply(LaggedProducts block, Matrix<double> weights)
    {
        var firstRow = new DenseMatrix(everyChannel.RowCount, share.ColumnCount);
        block.Fill(share.Values, references, BlockRows, 2 * BlockRows, references, BlockRows);
        block.Fill(firstRow.Values, everyChannel, BlockRows, BlockRows + 1, references, BlockRows);
        return (Dense.Multiply(share, weights), Dense.Multiply(firstRow, weights));
    }
}
