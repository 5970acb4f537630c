using MathNet.Numerics.LinearAlgebra;
using static BridgeMonitor.Processing.Physical.Piers.PierQuantities;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>One entry of the foundation's impedance, K - omega^2 M + i omega C.</summary>
internal sealed record Impedance(Estimate Real, Estimate Imaginary);

internal sealed record ImpedancePoint(double FrequencyHz, Impedance Sway, Impedance Coupling, Impedance Rocking);

/// <summary>An identified pier, and what follows from its quantities.</summary>
/// <param name="Procedure">How it was identified, in words.</param>
/// <param name="Parameters">Every quantity of the model by name, the known ones too.</param>
/// <param name="Values">The value of each, also of those that are not identifiable.</param>
/// <param name="Misfit">Why the model does not fit, or null. No estimate is then given.</param>
internal sealed record PierResult(
    string Procedure, PierGeometry Geometry, IReadOnlyDictionary<string, Estimate> Parameters, IReadOnlyDictionary<string, double> Values, string? Misfit)
{
    /// <summary>The names of the estimated quantities, and the covariance of their logarithms. The direct method has none.</summary>
    public (IReadOnlyList<string> Names, Matrix<double> OfLogs)? Covariance { get; init; }

    /// <summary>Each channel's systematic departure from the model, as a share of its response.</summary>
    public IReadOnlyDictionary<string, double>? ChannelMisfits { get; init; }

    /// <summary>From an added mass: the modal mass of each mode that it shifts, for a shape that is 1 at the deck.</summary>
    public IReadOnlyList<ModalScale>? ModalScales { get; init; }

    /// <summary>Equations (44), (45) and (47): the central and eccentric parts of the foundation, under the paper's names.</summary>
    public Dictionary<string, Estimate> LumpedModel()
    {
        var h = Geometry.LinkLength;
        var parts = new Dictionary<string, Estimate>();
        foreach (var (names, letter, rocking) in new[] { (SoilStiffness, "k", "k_ry"), (SoilMass, "m", "i_y"), (SoilDamping, "c", "c_ry") })
        {
            parts[$"{letter}_x"] = Sum((names.Sway, 1), (names.Coupling, -1 / h));
            parts[$"{letter}_hx"] = Sum((names.Coupling, 1 / h));
            parts[rocking] = Sum((names.Rocking, 1), (names.Coupling, -h));
        }
        return parts;
    }

    /// <summary>Equation (42), over the translation and rotation of the pier's top, then of its base.</summary>
    public Estimate[][] PierStiffnessMatrix()
    {
        double[] shear = [1, -Geometry.PierHeight / 2, -1, -Geometry.PierHeight / 2];
        double[] bending = [0, 1, 0, -1];
        return [.. shear.Select((_, i) => shear.Select((_, j) => Sum((Lateral, shear[i] * shear[j]), (Bending, bending[i] * bending[j]))).ToArray())];
    }

    public ImpedancePoint ImpedanceAt(double frequencyHz)
    {
        var omega = Math.Tau * frequencyHz;
        Impedance Of(Func<SoilNames, string> entry, double sign) =>
            new(Sum((entry(SoilStiffness), sign), (entry(SoilMass), -sign * omega * omega)), Sum((entry(SoilDamping), sign * omega)));
        return new(frequencyHz, Of(names => names.Sway, 1), Of(names => names.Coupling, -1), Of(names => names.Rocking, 1));
    }

    // A sum stands if the parts that are identifiable outweigh the rest. The rest still add to its deviation.
    private Estimate Sum(params (string Name, double Weight)[] terms)
    {
        double Size(bool identifiable) => terms.Where(t => Parameters[t.Name].Identifiable == identifiable).Sum(t => Math.Abs(t.Weight * Values[t.Name]));
        if (Size(false) > 0.2 * Size(true))
        {
            return Estimate.NotIdentifiable(Misfit ?? $"it rests on {terms.First(t => !Parameters[t.Name].Identifiable).Name}, which is not identifiable");
        }
        var value = terms.Sum(term => term.Weight * Values[term.Name]);
        if (Covariance is not var (names, logs))
        {
            return PierIdentifier.Direct(value);
        }
        var slopes = Vector<double>.Build.Dense(logs.RowCount, i => i < names.Count ? terms.Where(t => t.Name == names[i]).Sum(t => t.Weight * Values[t.Name]) : 0);
        return Estimate.Of(value, Math.Sqrt(Math.Max(0, slopes * (logs * slopes))));
    }
}
