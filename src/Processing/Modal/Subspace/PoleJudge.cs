namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>Decides whether a stable pole is a mode, a tone or neither.</summary>
internal sealed class PoleJudge(IHankelProblem problem, double rateHz, double maxDamping)
{
    // The relative frequency and the damping may be uncertain by this part of the highest damping, or of the usual one if that is more.
    private const double LargestError = 0.36;
    private const double UsualMaxDamping = 0.15;

    // Bursts of load widen chance correlations. Within this factor of the floor, the blocks must agree on the frequency:
    // to a part of the peak's half-width, or to a few times the least possible error.
    private const double Marginal = 1.35;
    private const double MarginalErrorOverWidth = 0.25;
    private const double MarginalErrorOverLeast = 4;

    private const double BroadPeakDamping = 0.03;
    private const double MostSkewOfBroadPeak = 0.75;
    private const double MostSkew = 1.2;

    // Accelerations rise with frequency until the recorder's anti-alias filter takes them down, and make a hump about this part of the rate.
    private const double AntiAliasCorner = 0.43;

    // No bridge is damped less than the first; a tone in noise may seem to be damped as much as the second.
    private const double LeastStructuralDamping = 0.0005;
    public const double MostToneDamping = 0.003;

    // The energy of a mode under random load swings by about its own mean.
    private const double SteadyEnergySwing = 0.25;
    private const double SteadyOverRandomScatter = 0.25;

    public PoleVerdict Verdict(PoleEstimate estimate)
    {
        var (pole, largestError) = (estimate.Pole, LargestError * Math.Max(maxDamping, UsualMaxDamping));
        if (!(estimate.Strength > problem.NoiseFloor) || IsChanceOfBursts(estimate))
        {
            return PoleVerdict.Noise;
        }
        if (!(estimate.FrequencyStdHz < largestError * pole.FrequencyHz) || !double.IsFinite(estimate.DampingStd))
        {
            return PoleVerdict.Uncertain;
        }
        return IsTone(estimate) ? PoleVerdict.Tone
            : pole.DampingRatio <= 0 ? PoleVerdict.NegativeDamping
            : pole.DampingRatio > maxDamping ? PoleVerdict.HighDamping
            : MakesNoPeak(estimate) ? PoleVerdict.NoPeak
            : estimate.DampingStd > largestError ? PoleVerdict.Uncertain
            : PoleVerdict.Mode;
    }

    private bool IsChanceOfBursts(PoleEstimate estimate) => !problem.InputsAreMeasured && estimate.Strength < Marginal * problem.NoiseFloor
        && estimate.FrequencyStdHz / estimate.Pole.FrequencyHz
            > Math.Max(MarginalErrorOverWidth * estimate.Pole.DampingRatio, MarginalErrorOverLeast * estimate.LeastRelativeStd);

    // Close modes under one load skew each other's peaks, so a lightly damped pole is allowed more. Measured inputs cancel the filters.
    private bool MakesNoPeak(PoleEstimate estimate)
    {
        var (damping, skew) = (estimate.Pole.DampingRatio, Math.Abs(estimate.Skew));
        var reachesCorner = estimate.Pole.FrequencyHz * (1 + 2 * damping) > AntiAliasCorner * rateHz;
        return !problem.InputsAreMeasured && (damping > BroadPeakDamping ? skew > MostSkewOfBroadPeak || reachesCorner : skew > MostSkew);
    }

    // A tone does not decay. In a record that is short beside a mode's own decay, and where a tone's frequency wanders, only its steady energy tells.
    private bool IsTone(PoleEstimate estimate)
    {
        var (damping, durationS) = (Math.Abs(estimate.Pole.DampingRatio), problem.Covariances.Count / rateHz);
        var decays = Math.Abs(estimate.Pole.Lambda.Real) * durationS;
        var seemsUndamped = decays < 2 || estimate.Pole.DampingRatio < 3 * estimate.DampingStd;
        var resolvedDamping = 2 / (estimate.Pole.Lambda.Magnitude * durationS);
        if (damping + resolvedDamping < (seemsUndamped ? LeastStructuralDamping : LeastStructuralDamping / 2))
        {
            return true;
        }
        return damping < MostToneDamping && (seemsUndamped ? EnergySwing(estimate.Blocks) < SteadyEnergySwing : IsSteadierThanAMode(estimate.Blocks, decays));
    }

    // Under random load the energy of a block that lasts n decays scatters by 1 / sqrt(1 + n) of its mean.
    private bool IsSteadierThanAMode(IReadOnlyList<BlockShare> blocks, double decays)
    {
        double instants = problem.Covariances.Count;
        var scatter = Math.Sqrt(blocks.Sum(block => Math.Pow(block.Energy - block.Instants / instants, 2) * instants / block.Instants));
        return !problem.InputsAreMeasured && scatter < SteadyOverRandomScatter / Math.Sqrt(1 + decays / blocks.Count);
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
