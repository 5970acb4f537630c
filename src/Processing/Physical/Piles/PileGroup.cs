using System.Numerics;

namespace BridgeMonitor.Processing.Physical.Piles;

/// <summary>
/// A pile group's stiffness, mass or damping at the centre of its cap, in SI units. Rotation is positive where it carries
/// what stands above the cap forwards, so the coupling is negative.
/// </summary>
internal sealed record CapMatrix(double Sway, double Coupling, double Rocking, double Vertical, double Torsion)
{
    /// <summary>The shortest link that leaves the central element positive, by equation (7). Null where nothing couples.</summary>
    public double? ShortestLinkM => Coupling == 0 ? null : Coupling / Sway;

    public double? LongestLinkM => Coupling == 0 ? null : Rocking / Coupling;

    /// <summary>The geometric mean of the two limits. It is negative: the eccentric element hangs below the cap.</summary>
    public double? LinkM => Coupling == 0 ? null : -Math.Sqrt(Rocking / Sway);

    /// <summary>The horizontal element at the end of the link, by equation (4).</summary>
    public double Eccentric => Coupling / LinkM ?? 0;

    public double CentralSway => Math.Max(0, Sway - Eccentric);

    public double CentralRocking => Math.Max(0, Rocking - (Coupling * LinkM ?? 0));
}

/// <summary>The lumped model of an end-bearing pile group, by the formulas (8) of Morici, Minnucci, Carbonari, Dezi and Leoni.</summary>
internal sealed class PileGroup
{
    public const double HighestCalibratedHz = 10;
    private readonly List<string> warnings = [];

    public PileGroup(PileGroupSettings piles)
    {
        var ratios = Ratios.Of(piles);
        Omega = [.. Enumerable.Range(1, 15).Select(ratios.Omega)];
        if (piles.PerSide > 1)
        {
            WarnOutside("spacing over diameter", ratios.Spacing, 2, 4);
        }
        WarnOutside("length over diameter", ratios.Length, 14, 28);
        WarnOutside("the piles' modulus over the soil's shear modulus", ratios.Stiffness, 150, 1000);
        var (rho, vs, d) = (piles.SoilDensity, piles.ShearVelocity, piles.Diameter);
        Stiffness = Matrix("stiffness", 1, rho * vs * vs * d, d);
        Mass = Matrix("mass", 2, rho * d * d * d, d);
        Damping = Matrix("damping", 3, rho * vs * d * d, d);
    }

    /// <summary>Omega 1 to 15, as the formulas give them.</summary>
    public IReadOnlyList<double> Omega { get; }

    public CapMatrix Stiffness { get; }

    public CapMatrix Mass { get; }

    public CapMatrix Damping { get; }

    /// <summary>Where the formulas are used outside their calibration, or their result had to be limited.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Why the formulas give nothing usable, or null.</summary>
    public static string? Fault(PileGroupSettings piles) => Ratios.Of(piles) is var ratios && ratios.Omega(1) > 0 && ratios.Omega(7) > 0 && ratios.Omega(10) > 0
        ? null
        : $"the formulas give a negative stiffness for these piles. They hold for a spacing of 2 to 4 diameters (here {ratios.Spacing:G3}) "
            + $"and a modulus 150 to 1000 times the soil's shear modulus (here {ratios.Stiffness:F0})";

    /// <summary>Equation (5), over x, y, z and the rotations about them.</summary>
    public Complex[,] Impedance(double frequencyHz)
    {
        var omega = Math.Tau * frequencyHz;
        Complex Of(Func<CapMatrix, double> entry) => new(entry(Stiffness) - omega * omega * entry(Mass), omega * entry(Damping));
        var z = new Complex[6, 6];
        z[0, 0] = z[1, 1] = Of(m => m.Sway);
        z[2, 2] = Of(m => m.Vertical);
        z[3, 3] = z[4, 4] = Of(m => m.Rocking);
        z[5, 5] = Of(m => m.Torsion);
        z[0, 4] = z[4, 0] = Of(m => m.Coupling);
        z[1, 3] = z[3, 1] = -z[0, 4];
        return z;
    }

    private void WarnOutside(string what, double value, double lowest, double highest)
    {
        if (value < lowest * 0.999 || value > highest * 1.001)
        {
            warnings.Add($"{what} is {value:G4}, outside the {lowest} to {highest} for which the pile formulas were calibrated");
        }
    }

    // Each Omega was fitted by itself, so together they can describe something that would give out energy.
    private CapMatrix Matrix(string what, int first, double unit, double d)
    {
        double NotNegative(int omega)
        {
            if (Omega[omega - 1] < 0)
            {
                warnings.Add($"Omega {omega} comes out negative ({Omega[omega - 1]:G4}), and is taken as 0");
            }
            return Math.Max(0, Omega[omega - 1]);
        }

        var (sway, coupling, rocking) = (NotNegative(first), Omega[first + 2], NotNegative(first + 6));
        if (coupling * coupling > sway * rocking)
        {
            warnings.Add($"no link length is admissible for the {what}, so its coupling is cut to the largest that has one");
            coupling = -Math.Sqrt(sway * rocking);
        }
        return new(sway * unit, coupling * unit * d, rocking * unit * d * d, NotNegative(first + 9) * unit, NotNegative(first + 12) * unit * d * d);
    }

    private readonly record struct Ratios(int PerSide, double Spacing, double Length, double Density, double Stiffness)
    {
        // A single pile has no spacing. A ratio of 1 removes it from every formula, as lambda = 0 does in (9).
        public static Ratios Of(PileGroupSettings p) => new(
            p.PerSide,
            p.PerSide == 1 ? 1 : p.Spacing!.Value / p.Diameter,
            p.Length / p.Diameter,
            p.PileDensity / p.SoilDensity,
            p.PileModulus / (p.SoilDensity * p.ShearVelocity * p.ShearVelocity));

        public double Omega(int index)
        {
            var c = PileConstants.Of(index, PerSide);
            var (s, l, rho, e) = (Spacing, Length, Density, Stiffness);
            double Parabola(int first, double x) => (c[first] * x + c[first + 1]) * x + c[first + 2];
            return index switch
            {
                // Omega 6 is tabulated positive, but it is the same coupling as Omega 4 and 5.
                1 or 4 or 5 or 6 => (index == 6 ? -c[0] : c[0]) * Math.Pow(s, c[1]) * Math.Pow(rho, c[2]) * Math.Pow(e, c[3]),
                7 => (c[0] * s + c[1]) * Parabola(2, e) * Math.Pow(rho, c[5]) * Math.Pow(l, c[6]),
                // The paper prints the sixth constant again as the density's exponent; it is the seventh.
                8 or 9 => Parabola(0, s) * Parabola(3, e) * Math.Pow(rho, c[6]) * Math.Pow(Math.Log(l), c[7]),
                10 => Math.Pow(s, c[0]) * Parabola(1, e) * Math.Pow(rho, c[4]) * Math.Pow(l, c[5]),
                11 or 12 => e < c[6] ? 0 : Math.Pow(s, c[0]) * Math.Pow(rho, c[1]) * Math.Pow(e, c[2]) * Parabola(3, l),
                _ => Math.Pow(s, c[0]) * Math.Pow(rho, c[1]) * Parabola(2, e),
            };
        }
    }
}
