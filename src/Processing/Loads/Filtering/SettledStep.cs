using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>The settled filter for one set of working sensors, folded into one product for each direction of time.</summary>
internal sealed class SettledStep
{
    private readonly Matrix<double> transition;
    private readonly Matrix<double> information;

    public SettledStep(LoadModel model, double rateHz, int[] sensors, double[] noise)
    {
        var system = StateSpace.Of(model, rateHz, sensors, noise);
        var gains = FilterGains.Settled(system);
        var (g, p, f, weight) = (system.G, gains.P, gains.F, gains.ResidualWeight);
        var pick = Matrix<double>.Build.Dense(g.RowCount, noise.Length, (row, sensor) => row < sensors.Length && sensors[row] == sensor ? 1 : 0);
        var whiten = pick.MapIndexed((_, sensor, picked) => picked == 0 ? 0 : 1 / noise[sensor]);

        // The outputs are y = fromState z + fromData d, and their error is fromState e - fromData v.
        var fromData = system.C * gains.L + system.D * gains.M;
        var fromState = system.C - fromData * g;
        var filtered = fromState * p.TransposeAndMultiply(fromState) + fromData * system.R.TransposeAndMultiply(fromData);
        Forward = new(f.Append(gains.N * whiten).Stack(fromState.Append(fromData * whiten)));

        // Later data correct an output through its covariance with the next state's error (the Bryson-Frazier form of the smoother).
        var withNext = fromState * p.TransposeAndMultiply(f) + fromData * (system.R.TransposeAndMultiply(gains.N) - system.S.Transpose());
        Residuals = new(g.Transpose().Stack(pick.Transpose()) * weight * (-g).Append(whiten));
        Backward = new(f.Transpose().Stack(withNext));

        transition = f;
        information = FilterGains.Accumulate(f, g.TransposeThisAndMultiply(weight * g));
        Redundancy = [.. pick.TransposeThisAndMultiply(weight * pick).Diagonal()];
        FilteredVariance = [.. filtered.Diagonal()];
        SmoothedVariance = [.. (filtered - withNext * information.TransposeAndMultiply(withNext)).Diagonal().Select(variance => Math.Max(0, variance))];
        HasStaticPart = g.RowCount == sensors.Length;
    }

    /// <summary>From the state and the readings to the next state and the outputs.</summary>
    public LinearMap Forward { get; }

    /// <summary>From the state and the readings to what they say of the state's error, and to each sensor's weighted residual.</summary>
    public LinearMap Residuals { get; }

    /// <summary>From what later data say of the next state's error to what they say of this one's, and to the outputs' correction.</summary>
    public LinearMap Backward { get; }

    /// <summary>The variance of each sensor's weighted residual if its noise is as assumed: 0 where no other sensor checks it, towards 1 where many do.</summary>
    public double[] Redundancy { get; }

    public double[] FilteredVariance { get; }

    public double[] SmoothedVariance { get; }

    public bool HasStaticPart { get; }

    /// <summary>Each output's standard deviation over the samples that took these steps, of which there must be one, and whether all had the static part.</summary>
    public static (double[] Std, bool HasStaticPart) Accuracy(IEnumerable<SettledStep?> steps, bool smoothed)
    {
        var (total, count, hasStaticPart) = ((double[]?)null, 0, true);
        foreach (var step in steps)
        {
            if (step is not null)
            {
                Simd.AddScaled(total ??= new double[step.FilteredVariance.Length], 1, smoothed ? step.SmoothedVariance : step.FilteredVariance);
                (count, hasStaticPart) = (count + 1, hasStaticPart && step.HasStaticPart);
            }
        }
        return (Array.ConvertAll(total!, variance => Math.Sqrt(variance / count)), hasStaticPart);
    }

    /// <summary>The least-squares error of an unknown first state, from what so many steps say of it.</summary>
    public Vector<double> StartError(double[] evidence, int steps)
    {
        var decay = transition.Power(steps);
        var gathered = information - decay.TransposeThisAndMultiply(information * decay);

        // The ridge leaves alone what a short record cannot tell.
        gathered.SetDiagonal(gathered.Diagonal() + 1e-9 * information.Diagonal() + 1e-30);
        return gathered.LU().Solve(Vector<double>.Build.DenseOfArray(evidence));
    }
}
