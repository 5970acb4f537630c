using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>
/// N4SID with canonical variate weights (Van Overschee and De Moor, 1996, chapter 4), from covariances. The past holds inputs and outputs,
/// and both it and the future outputs are freed of what the future inputs explain.
/// </summary>
internal sealed class InputOutputProblem : IHankelProblem
{
    private const int PreferredSize = 240;
    private const int FewestRows = 6;
    private const int InstantsPerRow = 12;
    private const double Ridge = 1e-10;

    private readonly Matrix<double> basis;
    private readonly Matrix<double> gram;

    // Each takes the stacked samples to the part that the future inputs leave unexplained.
    private readonly Matrix<double> past;
    private readonly Matrix<double> future;
    private readonly Matrix<double> channels;

    /// <param name="covariances">Of the outputs followed by the inputs.</param>
    public InputOutputProblem(LagCovariances covariances, int outputChannels, int? blockRows)
    {
        Covariances = covariances;
        var zeroLag = covariances.Whole.ZeroLag();
        var inputChannels = zeroLag.RowCount - outputChannels;
        var outputSums = Dense.Block(zeroLag, 0, outputChannels, 0, outputChannels);
        var outputBasis = Whitening.Decorrelate(outputSums);
        basis = outputBasis.DiagonalStack(Whitening.Decorrelate(Dense.Block(zeroLag, outputChannels, inputChannels, outputChannels, inputChannels)));
        var (variables, count) = (basis.RowCount, covariances.EffectiveCount);
        Outputs = outputBasis.RowCount;
        BlockRows = blockRows ?? Math.Min(covariances.Lags / 2, Math.Max(FewestRows, (int)Math.Min(PreferredSize, count / InstantsPerRow) / variables));
        NoiseFloor = CanonicalSubspace.ChanceCorrelation(BlockRows, Outputs, variables, count);
        gram = covariances.Whole.Gram(basis, 2 * BlockRows);

        var futureInputs = Selection(BlockRows, Outputs, variables - Outputs);
        var whitened = Dense.Multiply(Whitening.Of(Sandwich(futureInputs, futureInputs), Ridge), futureInputs);
        past = Unexplained(Selection(0, 0, variables), whitened);
        future = Unexplained(Selection(BlockRows, 0, Outputs), whitened);
        channels = Dense.Multiply(Dense.Multiply(outputSums, outputBasis, transposeB: true), Dense.Block(future, 0, Outputs, 0, future.ColumnCount));
    }

    public int Outputs { get; }

    public int BlockRows { get; }

    public double NoiseFloor { get; }

    public bool InputsAreMeasured => true;

    public LagCovariances Covariances { get; }

    public PastAndFuture Moments() => new(Sandwich(past, past), Sandwich(future, future), Sandwich(future, past));

    public (Matrix<double> Future, Matrix<double> Channels) Apply(LaggedProducts block, Matrix<double> weights)
    {
        var share = Dense.Multiply(block.Gram(basis, 2 * BlockRows), Dense.Multiply(past, weights, transposeA: true));
        return (Dense.Multiply(future, share), Dense.Multiply(channels, share));
    }

    private Matrix<double> Sandwich(Matrix<double> left, Matrix<double> right) => Dense.Multiply(Dense.Multiply(left, gram), right, transposeB: true);

    private Matrix<double> Unexplained(Matrix<double> selection, Matrix<double> whitenedInputs) =>
        selection - Dense.Multiply(Sandwich(selection, whitenedInputs), whitenedInputs);

    // Picks some of the variables from each block row of the past or of the future.
    private DenseMatrix Selection(int firstBlock, int firstVariable, int count)
    {
        var selection = new DenseMatrix(BlockRows * count, gram.RowCount);
        for (var row = 0; row < selection.RowCount; row++)
        {
            selection[row, (firstBlock + row / count) * basis.RowCount + firstVariable + row % count] = 1;
        }
        return selection;
    }
}
