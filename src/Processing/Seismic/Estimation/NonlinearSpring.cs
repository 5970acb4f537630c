using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>How far a spring has yielded. Without a gap the two are equal; with one, each side is pushed back by itself.</summary>
internal readonly record struct PlasticSlip(double Forward, double Backward);

/// <summary>A bilinear spring with kinematic hardening, behind an optional gap that is the same both ways.</summary>
/// <param name="ToGround">True where one end is a support.</param>
internal readonly record struct NonlinearSpring(double Stiffness, double YieldForce, double Hardening, double? Gap, bool ToGround)
{
    /// <summary>The part of it that the model's stiffness matrix already holds.</summary>
    public double LinearStiffness => Gap is null ? Stiffness : 0;

    public static NonlinearSpring Of(ModelSpring spring, double[] values, bool toGround) =>
        new(spring.Stiffness.At(values), spring.YieldForce?.At(values) ?? double.PositiveInfinity, spring.Hardening.At(values), spring.Gap?.At(values), toGround);

    public (double Force, double Tangent, PlasticSlip Slip) At(double elongation, PlasticSlip slip)
    {
        var reach = YieldForce / Stiffness;
        if (Gap is not { } gap)
        {
            var slid = Math.Clamp(slip.Forward, elongation - reach, elongation + reach);
            return (Stiffness * (elongation - (1 - Hardening) * slid), slid == slip.Forward ? Stiffness : Hardening * Stiffness, new(slid, slid));
        }
        var closure = Math.Abs(elongation) - gap;
        if (closure <= 0)
        {
            return (0, 0, slip);
        }
        var before = elongation > 0 ? slip.Forward : slip.Backward;
        var crushed = Math.Max(before, closure - reach);
        var force = Stiffness * (Hardening * closure + (1 - Hardening) * Math.Max(0, closure - crushed));
        var tangent = crushed == before && closure > crushed ? Stiffness : Hardening * Stiffness;
        return (Math.CopySign(force, elongation), tangent, elongation > 0 ? slip with { Forward = crushed } : slip with { Backward = crushed });
    }
}
