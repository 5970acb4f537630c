using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Takes exported matrices into a model, and checks that they belong together.</summary>
internal sealed class MatrixImport(MatrixModelSettings model, ModelBuilder builder)
{
    private int[] coordinates = [];

    public void Describe()
    {
        var read = builder.ReadMatrix ?? throw new InvalidOperationException("A model of matrices needs a reader for its files.");
        (string Key, MatrixKind Kind, ParameterKind Role, IReadOnlyList<MatrixFileSettings> Files)[] sections =
        [
            ("mass", MatrixKind.Mass, ParameterKind.Mass, model.Mass),
            ("stiffness", MatrixKind.Stiffness, ParameterKind.Stiffness, model.Stiffness),
            ("dashpots", MatrixKind.Damping, ParameterKind.Damping, model.Dashpots),
        ];
        foreach (var (section, kind, role, files) in sections)
        {
            foreach (var (i, file) in files.Index())
            {
                var matrix = read(file.File);
                if (coordinates.Length == 0)
                {
                    NumberRows(matrix.Size);
                }
                AddMatrix(matrix, file, kind, builder.Value(file.Scale, $"{section}[{i}].scale", role), $"{section}[{i}].file");
            }
        }
        foreach (var (i, spring) in model.Springs.Index())
        {
            AddSpring(spring, $"springs[{i}]");
        }
        builder.AddPlaces(model.Sensors, model.Points, (_, place, key) => builder.AlongDeck(Reading(place, key), place.At, place.Quantity));
    }

    private void NumberRows(int size)
    {
        var grounds = new Dictionary<int, int>();
        foreach (var (i, support) in model.Supports.Index())
        {
            builder.AddSupport(support.Name, new(support.At), support.Channel, $"supports[{i}].name");
            foreach (var dof in support.Dofs.Where(dof => dof < 1 || dof > size || !grounds.TryAdd(dof, ~i)))
            {
                builder.Report($"supports[{i}].dofs", $"row {dof} is listed twice, or is not one of the {size} rows");
            }
        }
        coordinates = [.. Enumerable.Range(1, size).Select(row => grounds.TryGetValue(row, out var ground) ? ground : builder.AddDof($"row {row}").Entries[0].Coordinate)];
    }

    private void AddMatrix(MatrixEntries matrix, MatrixFileSettings file, MatrixKind kind, Coefficient scale, string key)
    {
        if (matrix.Size != coordinates.Length)
        {
            builder.Report(key, $"{file.File} has {matrix.Size} rows, but the first mass matrix has {coordinates.Length}");
            return;
        }
        var rounding = 1e-6 * matrix.Entries.Select(entry => Math.Abs(entry.Value)).DefaultIfEmpty().Max();
        var skew = matrix.Entries.Where(entry => entry.Row != entry.Column)
            .GroupBy(entry => (Row: Math.Max(entry.Row, entry.Column), Column: Math.Min(entry.Row, entry.Column)))
            .FirstOrDefault(pair => Math.Abs(pair.Sum(entry => Math.Sign(entry.Row - entry.Column) * entry.Value)) > rounding);
        if (skew is not null)
        {
            builder.Report(key, $"{file.File} is not symmetric at row {skew.Key.Row + 1}, column {skew.Key.Column + 1}. If it holds one triangle, its header must say symmetric");
        }
        var term = builder.Term(kind, scale, file.Boundary);
        foreach (var (row, column, value) in matrix.Entries)
        {
            // Half to each side, so that an export's rounding leaves the sum exactly symmetric.
            term.Add(coordinates[row], coordinates[column], scale.Factor * value / 2);
            term.Add(coordinates[column], coordinates[row], scale.Factor * value / 2);
        }
    }

    private void AddSpring(MatrixSpringSettings spring, string key)
    {
        var support = builder.Supports.FindIndex(candidate => candidate.Name == spring.Support);
        if (spring.Support is not null && (support < 0 || spring.ToDof is not null))
        {
            builder.Report($"{key}.support", support < 0 ? $"there is no support '{spring.Support}'" : "cannot be given beside to_dof");
        }
        var other = spring.ToDof is { } dof ? Dof(dof, $"{key}.to_dof") : support >= 0 ? new([(~support, 1)]) : Row.Fixed;
        builder.AddSpring(spring.Name, spring, Dof(spring.Dof, $"{key}.dof") - other, isBoundary: spring.ToDof is null, key);
    }

    private Row Reading(MatrixPlaceSettings place, string key)
    {
        if (place.Dof is null == place.Weights is null)
        {
            builder.Report(key, "needs either dof or weights");
        }
        return place.Dof is { } dof
            ? Dof(dof, $"{key}.dof")
            : Row.Sum(place.Weights?.Select(weight => weight.Value * Dof(int.TryParse(weight.Key, out var row) ? row : 0, $"{key}.weights.{weight.Key}")) ?? []);
    }

    private Row Dof(int row, string key)
    {
        if (row >= 1 && row <= coordinates.Length)
        {
            return new([(coordinates[row - 1], 1)]);
        }
        builder.Report(key, $"there is no such row; the matrices have rows 1 to {coordinates.Length}");
        return Row.Fixed;
    }
}
