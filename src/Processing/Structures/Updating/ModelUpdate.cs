using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Structures.Updating;

/// <summary>A measured mode and the model's mode that explains it.</summary>
/// <param name="Measured">Its index among the modes given.</param>
/// <param name="ModelMode">From 0, lowest first.</param>
/// <param name="Sensitivities">For each parameter, d ln(frequency) / d ln(parameter) at the fitted values.</param>
internal sealed record ModePair(int Measured, int ModelMode, double ModelFrequencyHz, double Mac, IReadOnlyDictionary<string, double> Sensitivities);

/// <summary>What one window's modes say of a model's parameters.</summary>
/// <param name="Values">The most probable values, in the model's order, also of those that are not identifiable.</param>
/// <param name="LogCovariance">The posterior covariance of their logarithms.</param>
/// <param name="Unpaired">The indices of the measured modes that the model does not have.</param>
/// <param name="Misfit">Why the model does not fit, or null. No parameter is then identifiable.</param>
internal sealed record ModelUpdate(
    IReadOnlyDictionary<string, Estimate> Parameters,
    double[] Values,
    Matrix<double> LogCovariance,
    IReadOnlyList<ModePair> Pairs,
    IReadOnlyList<int> Unpaired,
    string? Misfit)
{
    public bool Fits => Misfit is null;
}
