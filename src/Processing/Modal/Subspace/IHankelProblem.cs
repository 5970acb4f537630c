using BridgeMonitor.Processing.Modal.Covariances;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>The sums of products of the stacked past and the stacked future outputs. Of the symmetric two, the lower triangle is enough.</summary>
/// <param name="Hankel">The future by the past.</param>
internal sealed record PastAndFuture(Matrix<double> Past, Matrix<double> Future, Matrix<double> Hankel);

/// <summary>What a subspace method factors. Output-only and input-output identification differ in this alone.</summary>
internal interface IHankelProblem
{
    /// <summary>The number of variables in each block row of the future.</summary>
    int Outputs { get; }

    int BlockRows { get; }

    /// <summary>The canonical correlation that chance alone would hardly reach.</summary>
    double NoiseFloor { get; }

    bool InputsAreMeasured { get; }

    LagCovariances Covariances { get; }

    PastAndFuture Moments();

    /// <summary>One block of time's share of H times <paramref name="weights"/>, and the same for the first future sample of every output channel.</summary>
    (Matrix<double> Future, Matrix<double> Channels) Apply(LaggedProducts block, Matrix<double> weights);
}
