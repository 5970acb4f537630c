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

    // Holds H until it has been factored, and then each block's share of it.
    private readonly DenseMatrix hankel;

    public OutputOnlyProblem(LagCovariances covariances, int? blockRows)
    {
        Covariances = covariances;
        var count = covariances.EffectiveCount;
        var most = Math.Min(Math.Min(MostReferences, LargestSize / (blockRows ?? 1)), (int)(2 * count / InstantsPerRow / (blockRows ?? FewestRows)));
        references = References.Choose(covariances.Whole, count, Math.Max(2, most));
        BlockRows = blockRows ?? Math.Min(covariances.Lags / 2, Math.Max(FewestRows, (int)Math.Min(PreferredSize, count / InstantsPerRow) / Outputs));
        NoiseFloor = CanonicalSubspace.ChanceCorrelation(BlockRows, Outputs, Outputs, count);
        everyChannel = DenseMatrix.CreateIdentity(covariances.Whole.Channels);
        hankel = new(BlockRows * Outputs, BlockRows * Outputs);
    }

    public int Outputs => references.RowCount;

    public int BlockRows { get; }

    public double NoiseFloor { get; }

    public bool InputsAreMeasured => false;

    public LagCovariances Covariances { get; }

    public PastAndFuture Moments()
    {
        var size = BlockRows * Outputs;
        var moments = new PastAndFuture(new DenseMatrix(size, size), new DenseMatrix(size, size), hankel);
        Covariances.Whole.Fill(references, references, new(moments.Past, 0, 0), new(moments.Future, BlockRows, BlockRows), new(hankel, BlockRows, 0));
        return moments;
    }

    public (Matrix<double> Future, Matrix<double> Channels) Apply(LaggedProducts block, Matrix<double> weights)
    {
        var firstRow = new DenseMatrix(everyChannel.RowCount, hankel.ColumnCount);
        block.Fill(references, references, new LaggedProducts.Part(hankel, BlockRows, 0));
        block.Fill(everyChannel, references, new LaggedProducts.Part(firstRow, BlockRows, 0));
        return (Dense.Multiply(hankel, weights), Dense.Multiply(firstRow, weights));
    }
}
