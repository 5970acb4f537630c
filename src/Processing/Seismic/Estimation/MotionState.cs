using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>Where a structure stands at one instant. It starts at rest.</summary>
internal sealed class MotionState(int size, int supports, int springs)
{
    /// <summary>q, q', xg'', xg', xg and q'', end to end, so that one dot product gives an acceleration.</summary>
    public double[] Values { get; private init; } = new double[3 * (size + supports)];

    public PlasticSlip[] Slips { get; private init; } = new PlasticSlip[springs];

    /// <summary>Each nonlinear spring's force, less what the stiffness matrix gives for it.</summary>
    public double[] ExtraForces { get; private init; } = new double[springs];

    public Span<double> Displacement => Values.AsSpan(0, size);

    public Span<double> Velocity => Values.AsSpan(size, size);

    public Span<double> GroundAcceleration => Values.AsSpan(2 * size, supports);

    public Span<double> GroundVelocity => Values.AsSpan(2 * size + supports, supports);

    public Span<double> GroundDisplacement => Values.AsSpan(2 * (size + supports), supports);

    public Span<double> Acceleration => Values.AsSpan(2 * size + 3 * supports, size);

    /// <summary>All that the future depends on, as one vector.</summary>
    public double[] Flat() => [.. Values, .. MemoryMarshal.Cast<PlasticSlip, double>(Slips.AsSpan())];

    public MotionState Load(ReadOnlySpan<double> flat)
    {
        flat[..Values.Length].CopyTo(Values);
        MemoryMarshal.Cast<double, PlasticSlip>(flat[Values.Length..]).CopyTo(Slips);
        return this;
    }

    public MotionState Copy() => new(size, supports, springs) { Values = [.. Values], Slips = [.. Slips], ExtraForces = [.. ExtraForces] };
}
