using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>An undamped mode of the fitted model, with its damping ratios.</summary>
/// <param name="Inherent">From the structure's own damping alone.</param>
/// <param name="Total">With the dashpots, of the foundations and elsewhere.</param>
internal sealed record ModalDamping(Estimate FrequencyHz, Estimate Inherent, Estimate Total)
{
    private const int MostModes = 12;
    private const double Perturbation = 1e-5;

    /// <summary>The modes below the Nyquist frequency, with the parameters' covariance carried through to first order.</summary>
    public static List<ModalDamping> Of(EventProblem problem, ModelFit fit)
    {
        var centre = Figures(problem, fit.Logs);
        var moved = fit.Logs.Select((_, i) => Figures(problem, [.. fit.Logs.Select((log, j) => i == j ? log + Perturbation : log)])).ToArray();
        Estimate At(int mode, int figure)
        {
            var slope = Vector<double>.Build.Dense(moved.Length, i => (moved[i][mode][figure] - centre[mode][figure]) / Perturbation);
            return Estimate.Of(centre[mode][figure], moved.Length == 0 ? 0 : Math.Sqrt(slope * (fit.Covariance * slope)));
        }
        return [.. Enumerable.Range(0, centre.Length).Where(mode => centre[mode][0] < problem.RateHz / 2)
            .Select(mode => new ModalDamping(At(mode, 0), At(mode, 1), At(mode, 2)))];
    }

    private static double[][] Figures(EventProblem problem, double[] logs)
    {
        var values = problem.Values(logs);
        var (system, law) = (problem.Model.Assemble(values), problem.Model.Damping);
        var modes = system.Modes();
        return [.. modes.Shapes(Math.Min(MostModes, modes.Count)).EnumerateColumns().Select((shape, mode) =>
        {
            var omega = modes.Omega(mode);
            var inherent = law.Alpha.At(values) / (2 * omega) + law.Beta.At(values) * omega / 2 + law.Ratio.At(values);
            return new[] { omega / Math.Tau, inherent, shape * (system.Damping * shape) / (2 * omega) };
        })];
    }
}
