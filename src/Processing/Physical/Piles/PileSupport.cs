using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Physical.Piles;

/// <summary>How a pile cap moves against the ground. A motion that the model lacks is left fixed.</summary>
internal sealed record PileSupport
{
    public Row Sway { get; init; } = Row.Fixed;

    /// <summary>Positive where it carries what stands above the cap towards positive sway.</summary>
    public Row Rocking { get; init; } = Row.Fixed;

    public Row Vertical { get; init; } = Row.Fixed;

    public Row Torsion { get; init; } = Row.Fixed;

    public void Add(ModelBuilder builder, SupportPilesSettings piles, string key)
    {
        var group = new PileGroup(piles);
        builder.Warnings.AddRange(group.Warnings.Select(warning => $"model.{key}: {warning}"));
        Add(builder, MatrixKind.Stiffness, group.Stiffness, builder.Value(piles.StiffnessFactor, $"{key}.stiffness_factor", ParameterKind.Stiffness));
        Add(builder, MatrixKind.Damping, group.Damping, builder.Value(piles.DampingFactor, $"{key}.damping_factor", ParameterKind.Damping));
        Add(builder, MatrixKind.Mass, group.Mass, Coefficient.One);
    }

    private void Add(ModelBuilder builder, MatrixKind kind, CapMatrix cap, Coefficient factor)
    {
        (double Value, Row Row)[] elements =
        [
            (cap.CentralSway, Sway),
            (cap.Eccentric, Sway + (cap.LinkM ?? 0) * Rocking),
            (cap.CentralRocking, Rocking),
            (cap.Vertical, Vertical),
            (cap.Torsion, Torsion),
        ];
        foreach (var (value, row) in elements)
        {
            builder.Add(kind, factor * value, row, isBoundary: true);
        }
    }
}
