using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Turns what a <see cref="ModelBuilder"/> collected into a model.</summary>
internal static class ModelCompiler
{
    public static StructuralModel Compile(ModelBuilder parts, IReadOnlyList<ModelParameter> parameters, InherentDamping damping)
    {
        var size = parts.Dofs.Count + parts.Supports.Count;
        int Index(int coordinate) => coordinate >= 0 ? coordinate : parts.Dofs.Count + ~coordinate;
        Matrix<double> Dense(int rows, IEnumerable<(int Row, int Column, double Value)> entries)
        {
            var matrix = Matrix<double>.Build.Dense(rows, size);
            foreach (var (row, column, value) in entries)
            {
                matrix[Index(row), Index(column)] += value;
            }
            return matrix;
        }

        var deck = parts.Deck.OrderBy(station => station.StationM).ToList();
        Row[] rows = [.. parts.Sensors.Concat(parts.Points).Select(p => p.Row), .. parts.Springs.Select(s => s.Row), .. deck.Select(d => d.Row)];
        return new()
        {
            Parameters = parameters,
            Supports = [.. parts.Supports.Select((support, index) => support with { Parameters = SpringParameters(parts, parameters, ~index) })],
            Sensors = [.. parts.Sensors.Select(sensor => sensor.Place)],
            Points = [.. parts.Points.Select(point => point.Place)],
            Springs = [.. parts.Springs.Select(spring => spring.Spring)],
            DeckStationsM = [.. deck.Select(station => station.StationM)],
            Sketch = new(parts.Nodes, parts.Members),
            Size = parts.Dofs.Count,
            FullSize = parts.Dofs.Count,
            Terms = [.. parts.Terms.Select(term => new ModelTerm(term.Kind, term.IsBoundary, term.Scale, Dense(size, term.Entries)))],
            Damping = damping,
            Rows = Dense(rows.Length, rows.SelectMany((row, index) => row.Entries.Select(entry => (index, entry.Coordinate, entry.Weight)))),
        };
    }

    private static string[] SpringParameters(ModelBuilder parts, IReadOnlyList<ModelParameter> parameters, int support) =>
    [
        .. parts.Terms
            .Where(term => term is { Kind: MatrixKind.Stiffness, IsBoundary: true } && term.Entries.Any(entry => entry.Row == support))
            .SelectMany(term => term.Scale.Parameters)
            .Distinct()
            .Select(index => parameters[index].Name),
    ];
}
