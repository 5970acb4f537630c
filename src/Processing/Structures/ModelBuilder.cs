using BridgeMonitor.Core.Settings;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Collects a model's sparse terms and readings as its settings describe them, and everything that is wrong with them.</summary>
internal sealed class ModelBuilder(IReadOnlyDictionary<string, ParameterSettings> parameters)
{
    private readonly List<string> names = [.. parameters.Keys];
    private readonly Dictionary<int, ParameterKind> kinds = [];
    private readonly Dictionary<(MatrixKind, bool, string), SparseTerm> terms = [];

    public Func<string, MatrixEntries>? ReadMatrix { get; init; }

    public List<SettingsProblem> Problems { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>What to call each degree of freedom in a message. Coordinate i is the i-th of these; support s is coordinate ~s.</summary>
    public List<string> Dofs { get; } = [];

    public List<ModelSupport> Supports { get; } = [];

    public List<(ModelPlace Place, Row Row)> Sensors { get; } = [];

    public List<(ModelPlace Place, Row Row)> Points { get; } = [];

    public List<(ModelSpring Spring, Row Row)> Springs { get; } = [];

    public List<(double StationM, Row Row)> Deck { get; } = [];

    public List<Position> Nodes { get; } = [];

    public List<(int From, int To, Coefficient Stiffness)> Members { get; } = [];

    public IEnumerable<SparseTerm> Terms => terms.Values;

    public void Report(string key, string message) => Problems.Add(new(key, message));

    /// <summary>Reads a number, a parameter's name, or a product of them. None may be negative.</summary>
    public Coefficient Value(string? text, string key, ParameterKind kind)
    {
        var value = text is null ? Coefficient.Zero : Coefficient.One;
        foreach (var word in text?.Split('*', StringSplitOptions.TrimEntries) ?? [])
        {
            if (names.IndexOf(word) is >= 0 and var index)
            {
                kinds.TryAdd(index, kind);
                value *= new Coefficient(1, [index]);
            }
            else if (double.TryParse(word, System.Globalization.NumberStyles.Float, null, out var number) && double.IsFinite(number))
            {
                value *= number;
            }
            else
            {
                Report(key, $"'{word}' is neither a number nor one of the parameters ({string.Join(", ", names.DefaultIfEmpty("none are listed"))})");
            }
        }
        if (value.Factor < 0)
        {
            Report(key, "must not be negative");
        }
        return value;
    }

    public Row AddDof(string name)
    {
        Dofs.Add(name);
        return new([(Dofs.Count - 1, 1)]);
    }

    public Row AddSupport(string name, Position position, string? channel, string key)
    {
        if (Supports.Any(support => support.Name == name))
        {
            Report(key, $"two supports are named '{name}'");
        }
        Supports.Add(new(name, position, channel, []));
        return new([(~(Supports.Count - 1), 1)]);
    }

    /// <summary>The term that a coefficient's parameters scale. The caller multiplies its entries by the coefficient's factor.</summary>
    public SparseTerm Term(MatrixKind kind, Coefficient scale, bool isBoundary = false)
    {
        var key = (kind, isBoundary, string.Join(',', scale.Parameters));
        return terms.TryGetValue(key, out var term) ? term : terms[key] = new(kind, isBoundary, scale with { Factor = 1 });
    }

    /// <summary>Adds scale r r'. Every element is a sum of such terms, one for each way in which it can deform or move.</summary>
    public void Add(MatrixKind kind, Coefficient scale, Row r, bool isBoundary = false)
    {
        if (scale.Factor == 0)
        {
            return;
        }
        var term = Term(kind, scale, isBoundary);
        foreach (var (row, rowWeight) in r.Entries)
        {
            foreach (var (column, columnWeight) in r.Entries)
            {
                term.Add(row, column, scale.Factor * rowWeight * columnWeight);
            }
        }
    }

    public void AddSpring(string name, SpringSettings settings, Row elongation, bool isBoundary, string key)
    {
        var spring = new ModelSpring(
            name,
            Value(settings.Stiffness, $"{key}.stiffness", ParameterKind.Stiffness),
            Value(settings.Damping, $"{key}.damping", ParameterKind.Damping))
        {
            YieldForce = settings.YieldForce is null ? null : Value(settings.YieldForce, $"{key}.yield_force", ParameterKind.Nonlinear),
            Hardening = Value(settings.Hardening, $"{key}.hardening", ParameterKind.Nonlinear),
            Gap = settings.Gap is null ? null : Value(settings.Gap, $"{key}.gap", ParameterKind.Nonlinear),
        };
        if (Springs.Any(other => other.Spring.Name == name))
        {
            Report($"{key}.name", $"two springs are named '{name}'");
        }
        Springs.Add((spring, elongation));
        Add(MatrixKind.Stiffness, spring.Gap is null ? spring.Stiffness : Coefficient.Zero, elongation, isBoundary);
        Add(MatrixKind.Damping, spring.Damping, elongation, isBoundary);
    }

    /// <summary>Adds the sensors and the named points.</summary>
    /// <param name="locate">Given a place and its key, its row and position.</param>
    public void AddPlaces<T>(IReadOnlyDictionary<string, T> sensors, IReadOnlyDictionary<string, T> points, Func<string, T, string, (Row, Position?)> locate)
        where T : PlaceSettings
    {
        foreach (var (section, places, list) in new[] { ("sensors", sensors, Sensors), ("points", points, Points) })
        {
            foreach (var (name, place) in places)
            {
                var (row, position) = locate(name, place, $"{section}.{name}");
                list.Add((new(name, place.CoreQuantity, position), place.Scale * row));
            }
        }
    }

    /// <summary>For a model with no geometry of its own: a place that says how far along the deck it is becomes a station of the deck.</summary>
    public (Row, Position?) AlongDeck(Row row, double? atM, PlaceQuantity quantity)
    {
        if (atM is not null && quantity != PlaceQuantity.Strain && Deck.All(station => station.StationM != atM))
        {
            Deck.Add((atM.Value, row));
        }
        return (row, atM is null ? null : new Position(atM.Value));
    }

    /// <summary>The parameters, each with the kind of its first use. One that nothing uses is a problem.</summary>
    public IReadOnlyList<ModelParameter> DescribeParameters()
    {
        // After another problem, the part that uses a parameter may not have been reached.
        foreach (var unused in names.Where((_, index) => Problems.Count == 0 && !kinds.ContainsKey(index)).ToList())
        {
            Report($"parameters.{unused}", "is not used; name it as a stiffness, mass or damping of the model, or remove it");
        }
        return [.. names.Select((name, index) => parameters[name].Describe(name, kinds.GetValueOrDefault(index)))];
    }
}

/// <summary>A term of a model while it is being collected.</summary>
internal sealed record SparseTerm(MatrixKind Kind, bool IsBoundary, Coefficient Scale)
{
    /// <summary>Entries at one place add up.</summary>
    public List<(int Row, int Column, double Value)> Entries { get; } = [];

    public void Add(int row, int column, double value) => Entries.Add((row, column, value));
}
