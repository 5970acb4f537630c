using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// The structure and its support motions as one discrete system: <c>x[k+1] = A x[k] + G w[k]</c>, <c>y[k] = H x[k] + noise</c>.
/// Each support's acceleration is white noise w, shaped to rise as f^2 below one corner and to fall as 1/f above another.
/// A measured support is then just one more sensor, whose noise is accounted for like any other's.
/// </summary>
/// <param name="Accelerations">Where each support's acceleration stands in the state.</param>
internal sealed record ShakenSystem(Matrix<double> A, Matrix<double> G, Matrix<double> H, int[] Accelerations)
{
    public const double TypicalLowCornerHz = 0.1;
    public const double TypicalHighCornerHz = 4;
    private const int StatesPerSupport = 3;

    public int Size => A.RowCount;

    /// <summary>The series that the rows of H predict: the responses, then the measured supports.</summary>
    public static double[][] Observations(EventProblem problem) => [.. problem.Responses, .. problem.Measured.OfType<double[]>()];

    /// <summary>The share of the way to its input that a first-order low-pass moves in one sample.</summary>
    public static double Follow(double cornerHz, double rateHz) => 1 - Math.Exp(-Math.Tau * cornerHz / rateHz);

    public static ShakenSystem Typical(EventProblem problem, ReadOnlySpan<double> logs) => Of(problem, logs, TypicalLowCornerHz, TypicalHighCornerHz);

    public static ShakenSystem Of(EventProblem problem, ReadOnlySpan<double> logs, double lowCornerHz, double highCornerHz)
    {
        var (step, fromNow, fromNext, output, feedthrough) = Discretise(problem, problem.System(logs));
        var (n, supports, sensors) = (step.RowCount, problem.Measured.Length, problem.Sensors.Length);
        var size = n + StatesPerSupport * supports;
        int[] accelerations = [.. Enumerable.Range(0, supports).Select(j => n + StatesPerSupport * j)];
        var a = Matrix<double>.Build.Dense(size, size);
        var g = Matrix<double>.Build.Dense(size, supports);
        var h = Matrix<double>.Build.Dense(sensors + supports - problem.Unmeasured.Length, size);
        a.SetSubMatrix(0, 0, step);
        h.SetSubMatrix(0, 0, output);

        // The states are the acceleration and two running means; w less both means drives a low-pass.
        var (low, high) = (Follow(lowCornerHz, problem.RateHz), Follow(highCornerHz, problem.RateHz));
        var shaping = Matrix<double>.Build.DenseOfArray(new[,] { { 1 - high, -high, -high }, { 0, 1 - low, 0 }, { 0, -low, 1 - low } });
        var row = sensors;
        foreach (var (j, at) in accelerations.Index())
        {
            var coupling = fromNext.Column(j).OuterProduct(shaping.Row(0));
            coupling.SetColumn(0, coupling.Column(0) + fromNow.Column(j));
            a.SetSubMatrix(0, at, coupling);
            a.SetSubMatrix(at, at, shaping);
            g.SetColumn(j, 0, n, high * fromNext.Column(j));
            (g[at, j], g[at + 1, j], g[at + 2, j]) = (high, low, low);
            h.SetColumn(at, 0, sensors, feedthrough.Column(j));
            if (problem.Measured[j] is not null)
            {
                h[row++, at] = 1;
            }
        }
        return new(a, g, h, accelerations);
    }

    /// <summary>
    /// Exact for accelerations that are linear between samples; the paper's Euler step is unstable for most modes.
    /// The state is (omega (q - E xg'), q') with E = K^-1 ByVelocity, which needs no ground velocity and is well scaled.
    /// </summary>
    private static (Matrix<double> Step, Matrix<double> FromNow, Matrix<double> FromNext, Matrix<double> Output, Matrix<double> Feedthrough) Discretise(
        EventProblem problem, RelativeSystem system)
    {
        var (n, supports) = (system.Size, system.SupportCount);
        var omega = Matrix<double>.Build.DenseOfDiagonalArray(problem.BasisOmegas);
        var mass = system.Mass.Cholesky();
        var restoring = -mass.Solve(system.Stiffness.MapIndexed((_, mode, entry) => entry / problem.BasisOmegas[mode]).Append(system.Damping));
        var driving = mass.Solve(system.ByAcceleration);

        var exponent = Matrix<double>.Build.Dense(2 * (n + supports), 2 * (n + supports));
        exponent.SetSubMatrix(0, n, omega / problem.RateHz);
        exponent.SetSubMatrix(n, 0, restoring / problem.RateHz);
        var input = (-omega * system.Stiffness.Cholesky().Solve(system.ByVelocity)).Stack(driving) / problem.RateHz;
        // Heavy masses make the input large, and the exponential would square away its accuracy.
        var scale = input.InfinityNorm() + double.Epsilon;
        exponent.SetSubMatrix(0, 2 * n, input / scale);
        exponent.SetSubMatrix(2 * n, 2 * n + supports, Matrix<double>.Build.DenseIdentity(supports));
        var exponential = MatrixExponential.Of(exponent);
        var fromNext = scale * exponential.SubMatrix(0, 2 * n, 2 * n + supports, supports);
        var fromNow = scale * exponential.SubMatrix(0, 2 * n, 2 * n, supports) - fromNext;
        return (exponential.SubMatrix(0, 2 * n, 0, 2 * n), fromNow, fromNext, system.Sensors.Dofs * restoring,
            system.Sensors.Dofs * driving + system.Sensors.Supports);
    }
}
