using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// Newmark's average-acceleration method (1959). The linear part is factored once, and Newton's method iterates only on the forces
/// of the nonlinear springs. The integrator never changes, so threads can share it.
/// </summary>
internal sealed class NewmarkIntegrator
{
    private const int MostNewtonSweeps = 30;

    private readonly RelativeSystem system;
    private readonly int substeps;
    private readonly double dt;
    private readonly double[][] accelerationRows;
    private readonly double[][] sensorRows;
    private readonly double[][] elongationRows = [];

    /// <summary>For each spring, the acceleration that a unit force in it takes away.</summary>
    private readonly double[][] reactions = [];

    /// <summary>The elongation that a unit force in one spring takes from another within a step.</summary>
    private readonly double[][] flexibility = [];

    /// <param name="substeps">Steps a sample. A mode at a tenth of the sample rate comes out 0.2% slow with 4, and 0.01% with 16.</param>
    public NewmarkIntegrator(RelativeSystem system, double rateHz, int substeps)
    {
        (this.system, this.substeps, dt) = (system, substeps, 1 / (rateHz * substeps));
        var (n, g) = (system.Size, system.SupportCount);
        var effective = (system.Mass + dt / 2 * system.Damping + dt * dt / 4 * system.Stiffness).LU();
        accelerationRows = effective.Solve((-system.Stiffness).Append(-system.Damping).Append(system.ByAcceleration).Append(system.ByVelocity)).ToRowArrays();
        var sensors = system.Sensors.Dofs.RowCount;
        sensorRows = Zeros(sensors, 2 * n).Append(system.Sensors.Supports).Append(Zeros(sensors, 2 * g)).Append(system.Sensors.Dofs).ToRowArrays();
        if (system.Elongations is { } springs)
        {
            var reaction = effective.Solve(springs.Dofs.Transpose());
            elongationRows = springs.Dofs.Append(Zeros(system.Springs.Length, n + 2 * g)).Append(springs.Supports)
                .Append(dt * dt / 4 * springs.Dofs).ToRowArrays();
            reactions = reaction.ToColumnArrays();
            flexibility = (dt * dt / 4 * springs.Dofs * reaction).ToRowArrays();
        }
    }

    public MotionState AtRest() => new(system.Size, system.SupportCount, system.Springs.Length);

    /// <summary>Advances through some samples, between which the support accelerations are linear.</summary>
    /// <param name="ground">Sample by sample, the acceleration of each support.</param>
    /// <param name="responses">Receives, sample by sample, the acceleration at each sensor. May be empty.</param>
    /// <param name="afterStep">Sees the state after each step of the integration.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(MotionState state, ReadOnlySpan<double> ground, Span<double> responses, Action<MotionState>? afterStep = null)
    {
        var supports = system.SupportCount;
        for (var k = 0; k < ground.Length / supports; k++)
        {
            for (var left = substeps; left > 0; left--)
            {
                Step(state, ground.Slice(k * supports, supports), left);
                afterStep?.Invoke(state);
            }
            for (var sensor = 0; !responses.IsEmpty && sensor < sensorRows.Length; sensor++)
            {
                responses[k * sensorRows.Length + sensor] = Simd.Dot(sensorRows[sensor], state.Values);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(MotionState state, ReadOnlySpan<double> nextSample, int stepsLeft)
    {
        Span<double> q = state.Displacement, v = state.Velocity, a = state.Acceleration;
        Span<double> xg = state.GroundDisplacement, vg = state.GroundVelocity, ag = state.GroundAcceleration;
        for (var j = 0; j < ag.Length; j++)
        {
            var next = ag[j] + (nextSample[j] - ag[j]) / stepsLeft;
            xg[j] += dt * vg[j] + dt * dt / 4 * (ag[j] + next);
            vg[j] += dt / 2 * (ag[j] + next);
            ag[j] = next;
        }
        for (var i = 0; i < q.Length; i++)
        {
            q[i] += dt * v[i] + dt * dt / 4 * a[i];
            v[i] += dt / 2 * a[i];
        }
        for (var i = 0; i < a.Length; i++)
        {
            a[i] = Simd.Dot(accelerationRows[i], state.Values);
        }
        if (reactions.Length > 0)
        {
            BalanceSprings(state);
        }
        for (var i = 0; i < q.Length; i++)
        {
            q[i] += dt * dt / 4 * a[i];
            v[i] += dt / 2 * a[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BalanceSprings(MotionState state)
    {
        var (springs, extra) = (system.Springs, state.ExtraForces);
        Span<double> free = stackalloc double[springs.Length];
        Span<PlasticSlip> slips = stackalloc PlasticSlip[springs.Length];
        for (var j = 0; j < springs.Length; j++)
        {
            free[j] = Simd.Dot(elongationRows[j], state.Values);
        }
        var settled = false;
        for (var sweep = 0; sweep < MostNewtonSweeps && !settled; sweep++)
        {
            settled = true;
            for (var j = 0; j < springs.Length; j++)
            {
                var elongation = free[j] - Simd.Dot(flexibility[j], extra);
                (var force, var tangent, slips[j]) = springs[j].At(elongation, state.Slips[j]);
                var linear = springs[j].LinearStiffness;
                var change = (force - linear * elongation - extra[j]) / (1 + flexibility[j][j] * (tangent - linear));
                extra[j] += change;
                settled &= Math.Abs(change) <= 1e-10 * springs[j].Stiffness * Math.Abs(elongation);
            }
        }
        slips.CopyTo(state.Slips);
        for (var j = 0; j < springs.Length; j++)
        {
            Simd.AddScaled(state.Acceleration, -extra[j], reactions[j]);
        }
    }

    private static Matrix<double> Zeros(int rows, int columns) => Matrix<double>.Build.Dense(rows, columns);
}
