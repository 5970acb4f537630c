using System.Text.Json.Serialization;
using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Signals.Filters;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Loads;

/// <summary>One load over a stretch of time, measured as in section 5.5 of Cancelinha da Costa (2021).</summary>
/// <param name="Envelope95">The amplitude that the load's dynamic part stays below for 95% of the time.</param>
/// <param name="KAlpha1">The envelope over one walker's weight: the number of walkers in step times their dynamic load factor.</param>
/// <param name="Ratios">The envelope over the amplitude of each design model that applies.</param>
internal sealed record LoadSummary(
    string Name, Direction Direction, Level Level, [property: JsonPropertyName("envelope_95")] double Envelope95,
    double? PacingHz, double? KAlpha1, IReadOnlyDictionary<string, double> Ratios)
{
    // Footsteps load a deck between half the slowest pace and the fifth harmonic of a fast one.
    private const double LowestHz = 0.4;
    private const double HighestHz = 12;
    private const double LongestStrideS = 1.4;

    /// <param name="design">The model as stated, so that a design load does not move with the tracked damping.</param>
    public static LoadSummary Of(LoadEstimate estimate, int load, ModalModel design, FootbridgeSettings footbridge)
    {
        var (model, samples, rateHz) = (estimate.Model, estimate.Data.Samples[load], estimate.Data.RateHz);
        var mode = model.MainMode(load);
        var direction = footbridge.DirectionOf(design, mode);
        var dynamic = ZeroPhase.BandPass(samples, rateHz, Math.Min(LowestHz, rateHz / 10), HighestHz);
        var strides = Swing.Amplitudes(dynamic, (int)Math.Ceiling(LongestStrideS * rateHz) + 1);

        // The band-pass rings at both ends, so they are left out where they can be spared.
        var envelope = (strides.Count < 12 ? strides : strides[1..^2]).Quantile(0.95);
        var pacingHz = Pacing.Of(dynamic, rateHz, direction, model.UnusedHz);
        var summary = new LoadSummary(model.LoadNames[load], direction, estimate.LevelOf(load), envelope, pacingHz, null, new Dictionary<string, double>());
        if (!design.HasMasses)
        {
            return summary;
        }

        var forceN = envelope / (model.Settings.Forces.Count > 0 ? 1 : LargestEntry(design, mode));
        var ratios = new Dictionary<string, double> { ["walker"] = forceN / (footbridge.Weight * footbridge.GaitOf(direction).Amplitude) };
        foreach (var crowdModel in Enum.GetValues<CrowdModel>())
        {
            if (footbridge.Walkers is { } walkers
                && footbridge.CrowdOf(walkers).Load(crowdModel, direction, design.FrequenciesHz[mode], design.DampingRatios[mode]) is { } designed)
            {
                ratios[Json.Word(crowdModel).Replace('-', '_')] = forceN / designed.AmplitudeN;
            }
        }
        return summary with { KAlpha1 = forceN / footbridge.Weight, Ratios = ratios };
    }

    // A table may be scaled to unit mass. One whose entries come near 1 is taken to reach 1 between its sensors.
    private static double LargestEntry(ModalModel modal, int mode)
    {
        var entries = modal.Sensors.Zip(modal.SensorShapes.Column(mode)).Concat(modal.Points.Zip(modal.PointShapes.Column(mode)));
        return entries.Where(entry => entry.First.Quantity != Quantity.Strain).Max(entry => Math.Abs(entry.Second)) is (< 0.3 or > 1) and var largest ? largest : 1;
    }
}
