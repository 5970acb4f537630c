namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>The stabilisation diagram of one band, and the poles that came through it.</summary>
/// <param name="Accepted">The modes and the tones. They may lie a little outside the band, so that none is lost on its edge.</param>
internal sealed record BandAnalysis(BandSummary Summary, List<Pole> Poles, List<PoleEstimate> Accepted)
{
    /// <summary>The factor by which a band looks beyond its edges.</summary>
    public const double Overlap = 1.06;

    private const int HighestChosenOrder = 100;

    // Stability is judged over this many orders past the signal's; higher ones only fit more noise.
    private const int JudgedOrders = 16;
    private const double LeastStableFraction = 0.6;

    public static BandAnalysis Run(IHankelProblem problem, Rung rung, AnalysisSettings settings, double defaultMaxDamping)
    {
        var band = rung.Band;
        var subspace = new CanonicalSubspace(problem.Moments(), problem.Outputs, settings.MaxOrder ?? HighestChosenOrder);
        var signalOrder = subspace.CountAbove(problem.NoiseFloor);
        var lastJudged = Math.Min(subspace.MaxOrder, (signalOrder + 1) / 2 * 2 + JudgedOrders);
        var firstJudged = Math.Max(2, Math.Min((signalOrder + 1) / 2 * 2, Math.Max(lastJudged - JudgedOrders, lastJudged / 3 * 2)));
        var lastOrder = rung.IsHighest && settings.MaxOrder is not null ? subspace.MaxOrder : signalOrder < 2 ? 0 : lastJudged;

        var orders = new List<List<Pole>>();
        for (var order = 2; order <= lastOrder; order += 2)
        {
            orders.Add(subspace.Poles(order, band.RateHz, band.LowHz / Overlap, band.HighHz * Overlap, withVectors: order >= firstJudged && order <= lastJudged));
        }
        var durationS = problem.Covariances.EffectiveCount / band.RateHz;
        var stable = PoleCluster.Link(orders.Take(lastJudged / 2).Skip(firstJudged / 2 - 1), durationS)
            .FindAll(cluster => IsStable(cluster, signalOrder, firstJudged, lastJudged));
        var poles = orders.SelectMany(ofOrder => ofOrder).ToList();
        ExtendColumns(stable, poles.FindAll(pole => pole.State.Length == 0), firstJudged, durationS);
        var judge = new PoleJudge(problem, band.RateHz, settings.MaxDamping ?? defaultMaxDamping);
        var estimates = PoleEstimate.Of(stable, subspace, problem, band.RateHz);
        foreach (var estimate in estimates)
        {
            estimate.Cluster.Mark(judge.Verdict(estimate));
        }
        return new(
            new(band.LowHz, band.HighHz, band.RateHz, problem.Outputs, problem.BlockRows, signalOrder, lastOrder),
            poles,
            estimates.FindAll(estimate => estimate.Pole.Verdict is PoleVerdict.Mode or PoleVerdict.Tone));
    }

    private static bool IsStable(PoleCluster cluster, int signalOrder, int firstJudged, int lastJudged)
    {
        var isSignal = signalOrder >= 2 && cluster.Poles[0].Order <= Math.Min(lastJudged, signalOrder + JudgedOrders / 2);
        cluster.Mark(isSignal ? PoleVerdict.Unstable : PoleVerdict.Noise);
        return isSignal && cluster.Poles.Count >= LeastStableFraction * ((lastJudged - firstJudged) / 2 + 1);
    }

    // Orders too low to hold every mode, or so high that they fit noise, have no say. Their poles share the verdict of a column that they lie on.
    private static void ExtendColumns(List<PoleCluster> stable, List<Pole> poles, int firstJudged, double durationS)
    {
        foreach (var pole in poles)
        {
            pole.Verdict = pole.Order < firstJudged ? PoleVerdict.Unstable : PoleVerdict.Noise;
            _ = stable.Exists(cluster => cluster.TryExtend(pole, durationS));
        }
    }
}

/// <summary>The frequencies that are taken from the record at one rate.</summary>
internal sealed record Band(double LowHz, double HighHz, double RateHz);
