using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// Where the earthquake's work has gone by one time, in joules, in the motion relative to the quasi-static shape.
/// The input equals the sum of the rest. The foundation is the springs and dashpots to the ground.
/// </summary>
/// <param name="NonlinearSprings">The work done on springs that yield or have gaps: what they hold, and what they have dissipated.</param>
internal sealed record EnergyBalance(
    double TimeS, double Input, double Kinetic, double StructureStrain, double FoundationStrain, double InherentDamping,
    double FoundationDamping, double NonlinearSprings)
{
    private const int MostRows = 120;

    /// <summary>Runs the model under the support motions, and gives its response, sample by sample, with the balance through time.</summary>
    public static (double[] Responses, List<EnergyBalance> History) Simulate(EventProblem problem, RelativeSystem system, double[] ground)
    {
        var integrator = new NewmarkIntegrator(system, problem.RateHz, problem.Substeps);
        var state = integrator.AtRest();
        var ledger = new Ledger(problem, system, state.Copy());
        var (sensors, supports) = (problem.Sensors.Length, system.SupportCount);
        var (responses, history) = (new double[problem.Length * sensors], new List<EnergyBalance>());
        var stride = (problem.Length + MostRows - 1) / MostRows;
        for (var first = 0; first < problem.Length; first += stride)
        {
            var count = Math.Min(stride, problem.Length - first);
            integrator.Run(state, ground.AsSpan(first * supports, count * supports), responses.AsSpan(first * sensors, count * sensors), ledger.Add);
            history.Add(ledger.Balance((first + count - 1) / problem.RateHz));
        }
        return (responses, history);
    }

    /// <summary>Sums work by the trapezoidal rule, under which Newmark's average acceleration conserves energy exactly.</summary>
    private sealed class Ledger(EventProblem problem, RelativeSystem system, MotionState last)
    {
        private readonly Matrix<double> foundationDamping = system.Full.BoundaryDamping.Congruent(problem.Basis);
        private readonly Matrix<double> foundationStiffness = system.Full.BoundaryStiffness.Congruent(problem.Basis);
        private readonly double[][] springRows = system.Elongations?.Dofs.ToRowArrays() ?? [];
        private double input;
        private double damping;
        private double dashpots;
        private double springWork;

        public void Add(MotionState now)
        {
            var moved = Mix(now.Displacement, last.Displacement, 1, -1);
            var velocity = Mix(now.Velocity, last.Velocity, 0.5, 0.5);
            input += moved * (system.ByAcceleration * Mix(now.GroundAcceleration, last.GroundAcceleration, 0.5, 0.5)
                + system.ByVelocity * Mix(now.GroundVelocity, last.GroundVelocity, 0.5, 0.5));
            damping += moved * (system.Damping * velocity);
            dashpots += moved * (foundationDamping * velocity);
            for (var j = 0; j < springRows.Length; j++)
            {
                springWork += Simd.Dot(springRows[j], moved.AsArray()) * (now.ExtraForces[j] + last.ExtraForces[j]) / 2;
            }
            last = now.Copy();
        }

        public EnergyBalance Balance(double timeS)
        {
            var (q, v) = (Vector<double>.Build.Dense(last.Displacement.ToArray()), Vector<double>.Build.Dense(last.Velocity.ToArray()));
            // The stiffness matrix holds the nonlinear springs as if they were elastic. That energy belongs with their work.
            double Elastic(bool toGround) => system.Springs
                .Select((spring, j) => spring.ToGround == toGround ? spring.LinearStiffness * Math.Pow(Simd.Dot(springRows[j], q.AsArray()), 2) / 2 : 0)
                .Sum();
            var foundation = q * (foundationStiffness * q) / 2;
            var structure = q * (system.Stiffness * q) / 2 - foundation;
            var (within, below) = (Elastic(toGround: false), Elastic(toGround: true));
            return new(timeS, input, v * (system.Mass * v) / 2, structure - within, foundation - below, damping - dashpots, dashpots, springWork + within + below);
        }

        private static Vector<double> Mix(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double shareOfA, double shareOfB)
        {
            var mixed = new double[a.Length];
            Simd.AddScaled(mixed, shareOfA, a);
            Simd.AddScaled(mixed, shareOfB, b);
            return Vector<double>.Build.Dense(mixed);
        }
    }
}
