using BridgeMonitor.Processing.Physical.Piles;

namespace BridgeMonitor.Processing.Tests.Physical;

public class PileGroupTests
{
    private static PileGroupSettings Piles(int perSide, double spacing, double length, double stiffnessRatio, double densityRatio) => new()
    {
        PerSide = perSide,
        Diameter = 1,
        Spacing = spacing,
        Length = length,
        SoilDensity = 2500 / densityRatio,
        ShearVelocity = Math.Sqrt(3e10 / stiffnessRatio / (2500 / densityRatio)),
    };

    [Fact]
    public void Three_by_three_piles_in_soft_soil_give_the_independently_computed_coefficients()
    {
        double[] expected = [32.14, 99.68, 146.99, -61.07, -18.62, -182.93, 3021.94, 2253.81, 1833.90, 273.03, 262.04, 482.92, 1104.65, 3347.52, 1184.07];

        var group = new PileGroup(Piles(3, 3, 20, 1000, 1.5416));

        Assert.Equal(expected, group.Omega.Select(omega => Math.Round(omega, 2)));
        Assert.Empty(group.Warnings);
    }

    [Fact]
    public void Every_calibrated_group_has_positive_elements_that_add_up_to_its_impedance()
    {
        var groups =
            from perSide in Enumerable.Range(1, 5)
            from spacing in new[] { 2.0, 3, 4 }
            from length in new[] { 14.0, 28 }
            from ratio in new[] { 150.0, 400, 1000 }
            select new PileGroup(Piles(perSide, spacing, length, ratio, 1.3 + ratio / 4000));

        Assert.All(groups.SelectMany(group => new[] { group.Stiffness, group.Mass, group.Damping }), cap =>
        {
            var link = cap.LinkM ?? 0;
            Assert.All([cap.CentralSway, cap.Eccentric, cap.CentralRocking, cap.Vertical, cap.Torsion], element => Assert.True(element >= 0));
            Assert.InRange(link, cap.LongestLinkM * 1.000001 ?? 0, cap.ShortestLinkM * 0.999999 ?? 0);
            Assert.Equal(cap.Sway, cap.CentralSway + cap.Eccentric, 1e-9 * cap.Sway);
            Assert.Equal(cap.Rocking, cap.CentralRocking + cap.Eccentric * link * link, 1e-9 * cap.Rocking);
        });
    }

    [Fact]
    public void The_impedance_is_equation_5_in_si_units()
    {
        var piles = new PileGroupSettings { PerSide = 2, Diameter = 0.8, Spacing = 2.4, Length = 16, ShearVelocity = 200 };
        var group = new PileGroup(piles);
        var (a0, unit) = (Math.Tau * 3 * 0.8 / 200, 1800 * 200 * 200 * 0.8);

        var z = group.Impedance(3);

        Assert.Equal(group.Omega[6] - a0 * a0 * group.Omega[7], z[4, 4].Real / (unit * 0.64), 1e-9);
        Assert.Equal(a0 * group.Omega[5], z[0, 4].Imaginary / (unit * 0.8), 1e-9);
        Assert.Equal(-z[0, 4], z[3, 1]);
    }

    [Fact]
    public void Piles_outside_the_calibration_warn_and_those_far_outside_are_refused()
    {
        Assert.Contains(new PileGroup(Piles(3, 5, 20, 500, 1.4)).Warnings, warning => warning.Contains("spacing over diameter is 5"));
        Assert.Contains("negative stiffness", Assert.Single(Piles(3, 1.1, 20, 500, 1.4).Check()).Message);
    }
}
