namespace BridgeMonitor.Processing.Structures;

/// <summary>What a parameter scales in the model.</summary>
internal enum ParameterKind
{
    Stiffness,
    Mass,
    Damping,

    /// <summary>Part of a nonlinear law, such as a yield force. Modes say nothing about it.</summary>
    Nonlinear,
}

/// <summary>A positive unknown of a model. Its prior is log-normal about <paramref name="Start"/>.</summary>
/// <param name="Label">For people, such as "Middle support stiffness".</param>
internal sealed record ModelParameter(string Name, string Label, ParameterKind Kind, double Start, double PriorStd, double Min, double Max)
{
    public bool IsStiffness => Kind == ParameterKind.Stiffness;

    /// <summary>The prior's standard deviation of the parameter's logarithm.</summary>
    public double PriorLogStd => Math.Sqrt(Math.Log(1 + Math.Pow(PriorStd / Start, 2)));
}
