using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Loads;

/// <summary>The trends of loads and virtual sensors. Their names are public.</summary>
internal static class LoadTrends
{
    public static IEnumerable<TrendPoint> Of(LoadEstimate estimate, double timeS, ModalModel design, FootbridgeSettings footbridge)
    {
        var model = estimate.Model;
        for (var load = 0; load < model.LoadCount; load++)
        {
            var summary = LoadSummary.Of(estimate, load, design, footbridge);
            (string, double?)[] fields =
            [
                .. Fields(summary.Level, estimate.HasStaticPart),
                ("envelope_95", summary.Envelope95),
                ("pacing_hz", summary.PacingHz),
                ("k_alpha1", summary.KAlpha1),
                .. summary.Ratios.Select(ratio => ($"ratio_{ratio.Key}", (double?)ratio.Value)),
            ];
            yield return TrendPoint.Of("load", timeS, fields).Tagged("load", summary.Name).Tagged("unit", model.LoadUnit);
        }
        foreach (var (index, sensor) in model.VirtualSensors.Index())
        {
            var level = estimate.LevelOf(model.LoadCount + index);
            yield return TrendPoint.Of("virtual_sensor", timeS, Fields(level, estimate.HasStaticPart)).Tagged("point", sensor.Place)
                .Tagged("quantity", Json.Word(sensor.Quantity));
        }
    }

    private static (string, double?)[] Fields(Level level, bool hasStaticPart) =>
        [("rms", level.Rms), ("peak", level.Peak), ("std", level.Std), ("static_part", hasStaticPart ? 1 : 0), ("mean", hasStaticPart ? level.Mean : null)];
}
