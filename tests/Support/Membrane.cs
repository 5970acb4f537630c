using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Support;

/// <summary>A net of equal masses and springs, held at its edges: a large model of matrices with closed-form modes. Each strip's springs are one parameter.</summary>
internal sealed record Membrane(int Long, int Wide, int Strips)
{
    public const double Stiffness = 1e6;
    private const double MassKg = 10;

    public double FrequencyHz(int along, int across) =>
        Math.Sqrt(Stiffness / MassKg) / Math.PI * double.Hypot(Math.Sin(along * Math.PI / (2 * (Long + 1))), Math.Sin(across * Math.PI / (2 * (Wide + 1))));

    public StructuralModel Build(IReadOnlyList<double>? starts = null) => new MatrixModelSettings
    {
        Parameters = Enumerable.Range(0, Strips).ToDictionary(i => $"k{i}", i => new ParameterSettings { Start = starts?[i] ?? Stiffness }),
        Mass = [new() { File = "mass" }],
        Stiffness = [.. Enumerable.Range(0, Strips).Select(i => new MatrixFileSettings { File = $"{i}", Scale = $"k{i}" })],
        Damping = new() { Ratio = "0.01" },
        Sensors = Enumerable.Range(0, 16).ToDictionary(i => $"s{i}", i => new MatrixPlaceSettings { Dof = (2 * i + 1) * Long / 32 * Wide + Wide * (2 + i % 3) / 7 }),
    }.Build(file => new(Long * Wide, file == "mass" ? [.. Enumerable.Range(0, Long * Wide).Select(i => (i, i, MassKg))] : [.. Strip(int.Parse(file))]));

    // Each mass brings half of each spring to a neighbour, and the whole of one to the edge.
    private IEnumerable<(int, int, double)> Strip(int strip) =>
        from x in Enumerable.Range(0, Long).Where(x => x * Strips / Long == strip)
        from y in Enumerable.Range(0, Wide)
        from other in new (int X, int Y)[] { (x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1) }
        let a = x * Wide + y
        let b = other.X * Wide + other.Y
        from entry in other.X < 0 || other.X == Long || other.Y < 0 || other.Y == Wide ? [(a, a, 1.0)] : new[] { (a, a, 0.5), (b, b, 0.5), (a, b, -0.5), (b, a, -0.5) }
        select entry;
}
