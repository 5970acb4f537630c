using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <param name="StdRms">The RMS over time of an estimated motion's standard deviation, in m/s2.</param>
internal sealed record SupportMotion(string Name, bool Measured, double PeakAcceleration, double? StdRms);

/// <summary>One sensor against the fitted model, run from rest under the support motions.</summary>
/// <param name="Explained">The share of its power that the model explains.</param>
internal sealed record SensorAgreement(string Channel, double Explained, Agreement Measures);

/// <summary>What a model made of an event.</summary>
internal sealed record ModelReport
{
    public required EstimationMethod Method { get; init; }

    public bool Converged => Problem is null;

    /// <summary>Why there is no estimate.</summary>
    public string? Problem { get; init; }

    public int Iterations { get; init; }

    public required IReadOnlyDictionary<string, Estimate> Parameters { get; init; }

    public Identifiability? Identifiability { get; init; }

    public IReadOnlyList<SupportMotion> Supports { get; init; } = [];

    public IReadOnlyList<SupportCorrelation> SupportCorrelations { get; init; } = [];

    public IReadOnlyList<ModalDamping> Modes { get; init; } = [];

    public IReadOnlyList<SensorAgreement> Agreement { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<EnergyBalance> Energy { get; init; } = [];

    public static ModelReport Failed(EstimationMethod method, StructuralModel model, string why) =>
        new() { Method = method, Problem = why, Parameters = model.Parameters.ToDictionary(parameter => parameter.Name, _ => Estimate.NotIdentifiable(why)) };
}
