using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>What one block of time says about a pole.</summary>
/// <param name="Instants">The block's length.</param>
/// <param name="Energy">Its share of the mode's energy. The shares add up to one.</param>
/// <param name="Pull">How far it moves the continuous-time pole. The pulls add up to zero.</param>
/// <param name="Shape">Its share of the shape at every channel.</param>
internal sealed record BlockShare(int Instants, double Energy, Complex Pull, Complex[] Shape);

/// <summary>The pole that stands for a cluster, with first-order standard deviations from the scatter between blocks of time.</summary>
internal sealed class PoleEstimate
{
    // A block that holds most of the energy has drawn the estimate to itself, and shows little of its own error.
    private const double MostLeverage = 0.9;
    private const double FewestDegreesOfFreedom = 6;

    private readonly List<BlockShare> blocks = [];

    private PoleEstimate(PoleCluster cluster, Pole pole, PoleSensitivity sensitivity, double? randomLoadS)
    {
        (Cluster, Pole, Strength, Skew) = (cluster, pole, sensitivity.Strength, sensitivity.Skew);
        LeastRelativeStd = randomLoadS is { } durationS ? Math.Sqrt(Math.Abs(pole.Lambda.Real) / durationS) / pole.Lambda.Magnitude : 0;
    }

    public PoleCluster Cluster { get; }

    public Pole Pole { get; }

    /// <summary>The canonical correlation that the pole accounts for.</summary>
    public double Strength { get; }

    /// <inheritdoc cref="PoleSensitivity.Skew"/>
    public double Skew { get; }

    /// <summary>The Cramér-Rao bound of a mode under unmeasured random load. It holds up a scatter that came out small by chance.</summary>
    public double LeastRelativeStd { get; }

    public IReadOnlyList<BlockShare> Blocks => blocks;

    public double FrequencyStdHz => RelativeStd(block => (block.Pull / Pole.Lambda).Real) * Pole.FrequencyHz;

    public double DampingStd => RelativeStd(block => (block.Pull / Pole.Lambda).Imaginary) * Pole.Lambda.Imaginary / Pole.Lambda.Magnitude;

    /// <summary>Estimates one pole of each cluster, in one pass over the blocks.</summary>
    public static List<PoleEstimate> Of(List<PoleCluster> clusters, CanonicalSubspace subspace, IHankelProblem problem, double rateHz)
    {
        if (clusters.Count == 0)
        {
            return [];
        }
        var poles = clusters.ConvertAll(cluster => cluster.Medoid());
        var sensitivities = poles.ConvertAll(subspace.Sensitivity);
        var weights = new DenseMatrix(sensitivities[0].Past.RowCount, 2 * poles.Count);
        var estimates = new List<PoleEstimate>();
        for (var j = 0; j < poles.Count; j++)
        {
            Dense.Values(sensitivities[j].Past).CopyTo(weights.Values, 2 * j * weights.RowCount);
            estimates.Add(new(clusters[j], poles[j], sensitivities[j], problem.InputsAreMeasured ? null : problem.Covariances.EffectiveCount / rateHz));
        }
        var extractors = sensitivities.ConvertAll(sensitivity => ComplexColumns.Join(sensitivity.Future, 0));
        foreach (var block in problem.Covariances.Blocks())
        {
            var (future, channels) = problem.Apply(block, weights);
            for (var j = 0; j < poles.Count; j++)
            {
                var response = ComplexColumns.Join(future, j);
                var now = ComplexColumns.Dot(extractors[j], response);
                var next = ComplexColumns.Dot(extractors[j], response.AsSpan(problem.Outputs));
                estimates[j].blocks.Add(new(block.Count, now.Real, (next / poles[j].Eigenvalue - now) * rateHz, ComplexColumns.Join(channels, j)));
            }
        }
        return estimates;
    }

    /// <summary>The standard deviation of a sum of the blocks' errors, each enlarged for its leverage (MacKinnon and White, 1985).</summary>
    public double Scatter(Func<BlockShare, double> error)
    {
        var variance = 0.0;
        foreach (var block in blocks)
        {
            variance += Math.Pow(error(block), 2) / (1 - Math.Clamp(block.Energy, 0, MostLeverage));
        }
        return Math.Sqrt(variance);
    }

    // The scatter is itself an estimate, from as many blocks as hold the energy, so this is the standard deviation of Student's t.
    private double RelativeStd(Func<BlockShare, double> error)
    {
        var freedom = Math.Max(FewestDegreesOfFreedom, 1 / blocks.Sum(block => block.Energy * block.Energy));
        return Math.Max(LeastRelativeStd, Scatter(error) * Math.Sqrt(freedom / (freedom - 2)));
    }
}
