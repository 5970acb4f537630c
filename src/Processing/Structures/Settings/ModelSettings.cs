using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Structures.Settings;

/// <summary>The structural model. A stiffness, mass or damping in it is a number, a parameter's name, or a product such as <c>0.5 * k</c>.</summary>
internal abstract record ModelSettings : ICheckedSettings
{
    [Description("The unknowns, by name. Use a name wherever the model takes a stiffness, a mass or a damping.")]
    public IReadOnlyDictionary<string, ParameterSettings> Parameters { get; init; } = new Dictionary<string, ParameterSettings>();

    [Description("Damping of the whole structure, beside any dashpots.")]
    public DampingSettings Damping { get; init; } = new();

    [Description("The relative error in frequency, left after updating, beyond which the model is said not to fit.")]
    [Range(0.001, 0.1)]
    public double Tolerance { get; init; } = 0.02;

    [Description("How many modes a large model keeps when it is reduced. One with under about four times as many degrees of freedom is kept whole.")]
    [Range(1, 200)]
    public int KeptModes { get; init; } = 20;

    /// <param name="readMatrix">Reads the files that a model of matrices names.</param>
    public StructuralModel Build(Func<string, MatrixEntries>? readMatrix = null)
    {
        var builder = new ModelBuilder(AllParameters) { ReadMatrix = readMatrix };
        var (compiler, damping) = Collect(builder);
        if (builder.Problems.Count > 0)
        {
            throw new InputException(string.Join('\n', builder.Problems.Select(problem => $"model.{problem.Key}".TrimEnd('.') + $": {problem.Message}")));
        }
        return Finish(compiler!.Compile(damping, this is ModeTableSettings ? null : KeptModes) with { FitTolerance = Tolerance });
    }

    public virtual IEnumerable<SettingsProblem> Check()
    {
        var builder = new ModelBuilder(AllParameters);
        Collect(builder);
        return builder.Problems;
    }

    /// <summary>The parameters as listed, and any that the kind of model supplies itself.</summary>
    protected virtual IReadOnlyDictionary<string, ParameterSettings> AllParameters => Parameters;

    protected abstract void Describe(ModelBuilder builder);

    protected virtual StructuralModel Finish(StructuralModel model) => model;

    private (ModelCompiler? Compiler, InherentDamping Damping) Collect(ModelBuilder builder)
    {
        Describe(builder);
        var damping = new InherentDamping(
            builder.Value(Damping.Alpha, "damping.alpha", ParameterKind.Damping),
            builder.Value(Damping.Beta, "damping.beta", ParameterKind.Damping),
            builder.Value(Damping.Ratio, "damping.ratio", ParameterKind.Damping));
        if (damping.Ratio is { Parameters.Length: 0, Factor: >= 1 })
        {
            builder.Report("damping.ratio", "must be below 1; write 0.02 for 2%");
        }
        var parameters = builder.DescribeParameters();
        var compiler = builder.Problems.Count == 0 ? new ModelCompiler(builder, parameters) : null;
        if (compiler?.Fault() is { } fault)
        {
            builder.Report("", fault);
        }
        return (compiler, damping);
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
