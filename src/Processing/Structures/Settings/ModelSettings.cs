using System.ComponentModel;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Structures.Settings;

/// <summary>The structural model. A stiffness, mass or damping in it is a number, a parameter's name, or a product such as <c>0.5 * k</c>.</summary>
internal abstract record ModelSettings : ICheckedSettings
{
    [Description("The unknowns, by name. Use a name wherever the model takes a stiffness, a mass or a damping.")]
    public IReadOnlyDictionary<string, ParameterSettings> Parameters { get; init; } = new Dictionary<string, ParameterSettings>();

    [Description("Damping of the whole structure, beside any dashpots.")]
    public DampingSettings Damping { get; init; } = new();

    public StructuralModel Build()
    {
        var (builder, parameters, damping) = Collect();
        if (builder.Problems.Count > 0)
        {
            throw new InputException(string.Join('\n', builder.Problems.Select(problem => $"model.{problem.Key}".TrimEnd('.') + $": {problem.Message}")));
        }
        return Finish(ModelCompiler.Compile(builder, parameters, damping));
    }

    public IEnumerable<SettingsProblem> Check() => Collect().Builder.Problems;

    protected abstract void Describe(ModelBuilder builder);

    protected virtual StructuralModel Finish(StructuralModel model) => model;

    private (ModelBuilder Builder, IReadOnlyList<ModelParameter> Parameters, InherentDamping Damping) Collect()
    {
        var builder = new ModelBuilder(Parameters);
        Describe(builder);
        var damping = new InherentDamping(
            builder.Value(Damping.Alpha, "damping.alpha", ParameterKind.Damping),
            builder.Value(Damping.Beta, "damping.beta", ParameterKind.Damping),
            builder.Value(Damping.Ratio, "damping.ratio", ParameterKind.Damping));
        return (builder, builder.DescribeParameters(), damping);
    }
}

internal sealed record DampingSettings
{
    [Description("Rayleigh factor on the mass matrix, 1/s.")]
    public string? Alpha { get; init; }

    [Description("Rayleigh factor on the stiffness matrix, s.")]
    public string? Beta { get; init; }

    [Description("A damping ratio added to every mode, such as 0.01.")]
    public string? Ratio { get; init; }
}
