using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Checks what a <see cref="ModelBuilder"/> collected at the starting values, and turns it into a model, reduced if it is large.</summary>
internal sealed class ModelCompiler
{
    private readonly ModelBuilder parts;
    private readonly IReadOnlyList<ModelParameter> parameters;
    private readonly double[] start;
    private readonly int dofs;
    private readonly int size;
    private readonly SparseSymmetric stiffness;
    private readonly SparseSymmetric mass;
    private readonly EnvelopeCholesky factor;

    public ModelCompiler(ModelBuilder parts, IReadOnlyList<ModelParameter> parameters)
    {
        (this.parts, this.parameters) = (parts, parameters);
        start = [.. parameters.Select(parameter => parameter.Start)];
        (dofs, size) = (parts.Dofs.Count, parts.Dofs.Count + parts.Supports.Count);
        stiffness = Sum(parts.Terms.Where(term => term.Kind == MatrixKind.Stiffness), term => term.Scale.At(start));
        mass = Sum(parts.Terms.Where(term => term.Kind == MatrixKind.Mass), term => term.Scale.At(start));
        factor = new(stiffness, dofs);
    }

    /// <summary>Why the model cannot vibrate, or null.</summary>
    public string? Fault()
    {
        if (stiffness.Rows.Concat(mass.Rows).Any(row => row.Any(entry => !(Math.Abs(entry.Value) < 1e100))))
        {
            return "a stiffness or a mass is too large to be a number; check the units";
        }
        if (factor.FailedAt is { } loose)
        {
            return $"is unstable: nothing holds {parts.Dofs[loose]}, or its stiffness is negative. Add a support or a spring, and check for a stiffness of 0";
        }
        var heaviest = mass.Rows.Take(dofs).SelectMany(row => row).Select(entry => Math.Abs(entry.Value)).DefaultIfEmpty().Max();
        if (heaviest == 0)
        {
            return "has no mass that can move";
        }
        // Degrees of freedom with no mass are allowed, so the test is of a slightly heavier model.
        var entries = mass.Rows.SelectMany((row, i) => row.Select(entry => (i, entry.Column, entry.Value)).Append((i, i, 1e-7 * heaviest)));
        return new EnvelopeCholesky(new(size, entries), dofs).FailedAt is { } negative ? $"has a negative mass at {parts.Dofs[negative]}" : null;
    }

    /// <param name="keptModes">How many modes a reduction must keep; null never to reduce.</param>
    public StructuralModel Compile(InherentDamping damping, int? keptModes)
    {
        var deck = parts.Deck.OrderBy(station => station.StationM).ToList();
        Row[] rows = [.. parts.Sensors.Concat(parts.Points).Select(p => p.Row), .. parts.Springs.Select(s => s.Row), .. deck.Select(d => d.Row)];
        var reduces = dofs > 4 * keptModes + 2 * parameters.Count;
        var (basis, massless) = reduces ? Reduce(keptModes!.Value) : (Matrix<double>.Build.DenseIdentity(size), []);
        return new()
        {
            Parameters = parameters,
            Supports = [.. parts.Supports.Select((support, index) => support with { Parameters = SpringParameters(~index) })],
            Sensors = [.. parts.Sensors.Select(sensor => sensor.Place)],
            Points = [.. parts.Points.Select(point => point.Place)],
            Springs = [.. parts.Springs.Select(spring => spring.Spring)],
            DeckStationsM = [.. deck.Select(station => station.StationM)],
            Sketch = Sketch([.. deck.Select(station => new Position(station.StationM))]),
            Warnings = parts.Warnings,
            Size = basis.ColumnCount - parts.Supports.Count,
            FullSize = dofs,
            TrustedModes = reduces ? keptModes!.Value : dofs,
            Terms = [.. parts.Terms.Select(term => Project(term, basis, massless))],
            Damping = damping,
            Rows = Matrix<double>.Build.Dense(rows.Length, basis.ColumnCount, (row, column) => rows[row].Entries.Sum(e => e.Weight * basis.At(Index(e.Coordinate), column))),
        };
    }

    // A model with no geometry of its own is drawn as its deck.
    private ModelSketch Sketch(IReadOnlyList<Position> deck)
    {
        var members = parts.Nodes.Count > 0 ? parts.Members : [.. deck.Skip(1).Select((_, i) => (i, i + 1, Coefficient.One))];
        return new(parts.Nodes.Count > 0 ? parts.Nodes : deck, [.. members.Select(member => (member.From, member.To))])
        {
            MemberParameters = [.. members.Select(member => member.Stiffness.Parameters.Distinct().Select(index => parameters[index].Name).ToArray())],
        };
    }

    private (Matrix<double>, int[]) Reduce(int keptModes)
    {
        // Mass and damping become forces at about the first mode's frequency, by Rayleigh's quotient, to compete fairly with stiffness.
        var ones = Matrix<double>.Build.Dense(size, 1, (row, _) => row < dofs ? 1 : 0);
        var deflection = factor.Solve(mass * ones);
        var omegaSquared = stiffness.Congruent(deflection)[0, 0] / mass.Congruent(deflection)[0, 0];
        var changes = parts.Terms
            .Where(term => term.Scale.Parameters.Length > 0 || term.Kind == MatrixKind.Damping)
            .Select(term => Sum([term], _ => term.Scale.At(start) * Math.Pow(omegaSquared, term.Kind switch { MatrixKind.Mass => 1, MatrixKind.Damping => 0.5, _ => 0 })));
        var forces = parts.Springs.Where(spring => spring.Spring.IsNonlinear).Select(spring => spring.Row)
            .Select(row => Vector<double>.Build.Dense(size, i => row.Entries.Where(entry => Index(entry.Coordinate) == i).Sum(entry => entry.Weight)));
        return new RitzBasis(stiffness, mass, factor, dofs).Build(keptModes, [.. changes], forces);
    }

    private ModelTerm Project(SparseTerm term, Matrix<double> basis, int[] massless)
    {
        var matrix = Sum([term], _ => 1).Congruent(basis);
        if (term.Kind == MatrixKind.Mass && massless.Length > 0)
        {
            matrix.ClearRows(massless);
            matrix.ClearColumns(massless);
        }
        return new(term.Kind, term.IsBoundary, term.Scale, matrix);
    }

    private int Index(int coordinate) => coordinate >= 0 ? coordinate : dofs + ~coordinate;

    private SparseSymmetric Sum(IEnumerable<SparseTerm> terms, Func<SparseTerm, double> scale) => new(size,
        from term in terms
        let factor = scale(term)
        from entry in term.Entries
        select (Index(entry.Row), Index(entry.Column), factor * entry.Value));

    private string[] SpringParameters(int support) =>
    [
        .. parts.Terms
            .Where(term => term is { Kind: MatrixKind.Stiffness, IsBoundary: true } && term.Entries.Any(entry => entry.Row == support))
            .SelectMany(term => term.Scale.Parameters)
            .Distinct()
            .Select(index => parameters[index].Name),
    ];
}
