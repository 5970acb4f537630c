namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>Decides whether a stable pole is a mode, a tone or neither.</summary>
/// <param name="durationS">The length of the data behind the estimates.</param>
internal sealed class PoleJudge(double maxDamping, double noiseFloor, double durationS)
{
    private const double LargestFrequencyError = 0.04;

    // No bridge is damped less than the first; a tone in noise may seem to be damped as much as the second.
    private const double LeastStructuralDamping = 0.0005;
    private const double MostToneDamping = 0.003;

    // The energy of a mode under random load swings by about its own mean.
    private const double SteadyEnergySwing = 0.25;

    public PoleVerdict Verdict(PoleEstimate estimate)
    {
        var pole = estimate.Pole;
        if (!(estimate.Strength > noiseFloor))
        {
            return PoleVerdict.Noise;
        }
        if (!(estimate.FrequencyStdHz < LargestFrequencyError * pole.FrequencyHz) || !double.IsFinite(estimate.DampingStd))
        {
            return PoleVerdict.Uncertain;
        }
        return IsTone(estimate) ? PoleVerdict.Tone
            : pole.DampingRatio <= 0 ? PoleVerdict.NegativeDamping
            : pole.DampingRatio > maxDamping ? PoleVerdict.HighDamping
            : estimate.DampingStd > pole.DampingRatio ? PoleVerdict.Uncertain
            : PoleVerdict.Mode;
    }

    // A tone does not decay. In a record that is short beside a mode's own decay, only the steadiness of its energy tells them apart.
    private bool IsTone(PoleEstimate estimate)
    {
        var damping = Math.Abs(estimate.Pole.DampingRatio);
        var decays = Math.Abs(estimate.Pole.Lambda.Real) * durationS;
        var seemsUndamped = decays < 2 || estimate.Pole.DampingRatio < 3 * estimate.DampingStd;
        return seemsUndamped
            ? damping < LeastStructuralDamping || (damping < MostToneDamping && EnergySwing(estimate.Blocks) < SteadyEnergySwing)
            : damping < LeastStructuralDamping / 2;
    }

    // From the covariance of neighbouring blocks, in which the noise of each has no part.
    private static double EnergySwing(IReadOnlyList<BlockShare> blocks)
    {
        var instants = blocks.Sum(block => block.Instants);
        var covariance = 0.0;
        for (var b = 1; b < blocks.Count; b++)
        {
            var (earlier, later) = ((double)blocks[b - 1].Instants / instants, (double)blocks[b].Instants / instants);
            covariance += (blocks[b - 1].Energy - earlier) * (blocks[b].Energy - later) / Math.Max(earlier, later);
        }
        return Math.Sqrt(Math.Abs(covariance));
    }
}
