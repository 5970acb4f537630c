using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>The trend points from which a control chart is drawn.</summary>
internal static class ChangeTrends
{
    /// <summary>Each feature's change from the baseline: as measured, and with the weather taken out where that is known.</summary>
    public static IEnumerable<TrendPoint> Of(Baseline baseline, Sample sample, Conditions? conditions) =>
        Of(baseline.Modes, "mode", sample, conditions).Concat(baseline.Parameters is null ? [] : Of(baseline.Parameters, "parameter", sample, conditions));

    public static TrendPoint Of(BaselineStatus status, double timeS) =>
        TrendPoint.Of("baseline", timeS, ("evidence", status.Evidence), ("learned", status.Learned), ("needed", status.Needed))
            with
        { Text = new Dictionary<string, string> { ["phase"] = Json.Word(status.Phase) } };

    private static IEnumerable<TrendPoint> Of(HealthyBehaviour behaviour, string tag, Sample sample, Conditions? conditions)
    {
        var residual = conditions is null ? null : behaviour.Compare(sample, conditions);
        foreach (var (i, name) in behaviour.Names.Index())
        {
            if (behaviour.Value(sample, name) is var value && !double.IsNaN(value))
            {
                var fields = new Dictionary<string, double> { ["raw_percent"] = Sample.Percent(value - behaviour.Centre(i)) };
                if (residual is not null)
                {
                    fields["compensated_percent"] = Sample.Percent(residual.Values[i]);
                    fields["std_percent"] = double.Hypot(behaviour.Scales[i], residual.Doubts[i]);
                }
                yield return new TrendPoint($"{tag}_change", sample.TimeS, new Dictionary<string, string> { [tag] = name }, fields);
            }
        }
    }
}
