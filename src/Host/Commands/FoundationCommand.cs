using System.CommandLine;
using System.Numerics;
using BridgeMonitor.Processing.Physical.Piles;

namespace BridgeMonitor.Host.Commands;

internal sealed class FoundationCommand : CliCommand
{
    private readonly NumberOption perSide, diameter, spacing, length, velocity, soilDensity, pileModulus, pileDensity, frequency;

    public FoundationCommand()
        : base("foundation", "Give the springs, dashpots, masses and impedance of a square pile group.",
            "bridgemon foundation --per-side 3 --diameter 1 --spacing 3 --length 20 --shear-velocity 250")
    {
        perSide = new(this, "--per-side", "N", "Piles along each side of the square.", 1, 5, whole: true) { Required = true };
        diameter = new(this, "--diameter", "M", "The diameter of a pile.", 0.05, 10) { Required = true };
        spacing = new(this, "--spacing", "M", "From the centre of one pile to the next.", 0.05, 100);
        length = new(this, "--length", "M", "The length of a pile.", 0.5, 300) { Required = true };
        velocity = new(this, "--shear-velocity", "M/S", "The soil's shear wave velocity.", 10, 3000) { Required = true };
        soilDensity = new(this, "--soil-density", "KG/M3", "Left out, 1800.", 500, 4000);
        pileModulus = new(this, "--pile-modulus", "PA", "Left out, 3e10.", 1e8, 1e12);
        pileDensity = new(this, "--pile-density", "KG/M3", "Left out, 2500.", 500, 10000);
        frequency = new(this, "--frequency", "HZ", "Give the impedance at this frequency. Left out, at each of 0 to 10 Hz.", 0, 1000);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var group = new PileGroup(ReadPiles(arguments));
        double[] frequencies = arguments.GetValue(frequency) is { } hz ? [hz] : [.. Enumerable.Range(0, 11).Select(i => (double)i)];
        List<string> warnings = [.. group.Warnings];
        if (frequencies[^1] > PileGroup.HighestCalibratedHz)
        {
            warnings.Add($"the pile formulas were calibrated only up to {PileGroup.HighestCalibratedHz} Hz");
        }
        warnings.ForEach(Output.Warn);

        output.Line($"Omega 1 to 15: {string.Join(", ", group.Omega.Select(omega => $"{omega:F2}"))}");
        (string Name, Func<CapMatrix, double?> Of)[] parts =
        [
            ("horizontal", m => m.CentralSway), ("eccentric", m => m.Eccentric), ("link_length_m", m => m.LinkM), ("rocking", m => m.CentralRocking),
            ("vertical", m => m.Vertical), ("torsion", m => m.Torsion), ("shortest_link_m", m => m.ShortestLinkM), ("longest_link_m", m => m.LongestLinkM),
        ];
        output.Table(
            ["Lumped model", "Springs (N/m, N m/rad)", "Masses (kg, kg m2)", "Dashpots (N s/m, N m s/rad)"],
            parts.Select(part => (string[])[part.Name, .. new[] { group.Stiffness, group.Mass, group.Damping }.Select(m => part.Of(m)?.ToString("G5") ?? "none")]));
        (int Row, int Column)[] entries = [(0, 0), (0, 4), (4, 4), (2, 2), (5, 5)];
        output.Table(
            ["Impedance at (Hz)", "Sway (N/m)", "Coupling (N/rad)", "Rocking (N m/rad)", "Vertical (N/m)", "Torsion (N m/rad)"],
            frequencies.Select(hz => (string[])[$"{hz}", .. entries.Select(e => group.Impedance(hz)[e.Row, e.Column]).Select(z => $"{z.Real:0.000e0} {z.Imaginary:+0.000e0;-0.000e0}i")]));

        Dictionary<string, double?> Lumped(CapMatrix matrix) => parts.ToDictionary(part => part.Name, part => part.Of(matrix));
        double[][] Rows(double hz, Func<Complex, double> part) => [.. group.Impedance(hz).Cast<Complex>().Select(part).Chunk(6)];
        output.Document(new
        {
            group.Omega,
            Stiffness = Lumped(group.Stiffness),
            Mass = Lumped(group.Mass),
            Damping = Lumped(group.Damping),
            Impedance = frequencies.Select(hz => new { FrequencyHz = hz, Real = Rows(hz, z => z.Real), Imaginary = Rows(hz, z => z.Imaginary) }),
            Warnings = warnings,
        });
        return Task.CompletedTask;
    }

    private PileGroupSettings ReadPiles(ParseResult arguments)
    {
        var piles = new PileGroupSettings
        {
            PerSide = (int)arguments.GetValue(perSide)!,
            Diameter = arguments.GetValue(diameter)!.Value,
            Spacing = arguments.GetValue(spacing),
            Length = arguments.GetValue(length)!.Value,
            ShearVelocity = arguments.GetValue(velocity)!.Value,
        };
        piles = piles with
        {
            SoilDensity = arguments.GetValue(soilDensity) ?? piles.SoilDensity,
            PileModulus = arguments.GetValue(pileModulus) ?? piles.PileModulus,
            PileDensity = arguments.GetValue(pileDensity) ?? piles.PileDensity,
        };
        return piles.Check().FirstOrDefault() is { } problem ? throw new InputException(problem.Key == "" ? null : $"--{problem.Key}", problem.Message) : piles;
    }
}
