using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>Weighted sums of clipped residuals. The difference of two running sums gives the mean over any run at once.</summary>
internal sealed class ResidualSums(HealthyBehaviour behaviour)
{
    private const int FewestValues = 3;

    /// <summary>A doubt lasts for about so many windows, so it weighs as much more than noise does.</summary>
    private const double DoubtWeight = 8;

    /// <summary>The doubt in weather that the baseline knows well, in units of one window's scatter.</summary>
    private const double UsualDoubt = 0.2;

    private Sum[] sums = new Sum[behaviour.Names.Count];

    /// <summary>The robust mean of the residuals, each clipped about their median. Null where too few features are present.</summary>
    public static Shift? Measure(HealthyBehaviour behaviour, IReadOnlyList<Residual> residuals)
    {
        var centres = behaviour.Names.Select((_, i) => Robust.Median(residuals.Select(residual => residual.Values[i]))).ToArray();
        var total = new ResidualSums(behaviour);
        foreach (var residual in residuals)
        {
            total.Add(residual, centres);
        }
        return total.Since(new ResidualSums(behaviour), residuals.Count);
    }

    public ResidualSums Copy() => new(behaviour) { sums = (Sum[])sums.Clone() };

    public void Add(Residual residual, double[] centres)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            if (double.IsNaN(residual.Values[i]))
            {
                continue;
            }
            var (scale, doubt) = (behaviour.Scales[i], residual.Doubts[i]);
            var limit = HealthyBehaviour.ClipScales * Math.Sqrt(scale * scale + doubt * doubt);
            var value = Math.Clamp(residual.Values[i], centres[i] - limit, centres[i] + limit);
            var weight = 1 / (1 + DoubtWeight * doubt * doubt / (scale * scale));
            var (sum, unknown) = (sums[i], residual.IsGross ? 0 : doubt);
            sums[i] = new Sum(
                sum.Count + 1, sum.Weight + weight, sum.SquaredWeight + weight * weight,
                sum.Value + weight * value, sum.Doubt + weight * doubt, sum.Unknown + weight * unknown);
        }
    }

    /// <summary>The shift over the windows added since an earlier copy.</summary>
    public Shift? Since(ResidualSums earlier, int length)
    {
        Span<int> kept = stackalloc int[sums.Length];
        Span<Sum> run = stackalloc Sum[sums.Length];
        var size = 0;
        for (var i = 0; i < sums.Length; i++)
        {
            run[size] = sums[i].Minus(earlier.sums[i]);
            if (run[size].Count >= Math.Max(FewestValues, behaviour.Presence[i] * length / 2) && run[size].SquaredWeight > 0)
            {
                kept[size++] = i;
            }
        }
        return size == 0 ? null : Mean(kept[..size], run, length);
    }

    private Shift Mean(ReadOnlySpan<int> kept, ReadOnlySpan<Sum> run, int length)
    {
        var (white, slow) = (behaviour.Noise.White, behaviour.Noise.Slow(length));
        var names = new string[kept.Length];
        var mean = new double[kept.Length];
        var covariance = new double[kept.Length, kept.Length];
        for (var a = 0; a < kept.Length; a++)
        {
            names[a] = behaviour.Names[kept[a]];
            mean[a] = run[a].Value / run[a].Weight;
            for (var b = 0; b <= a; b++)
            {
                // Errors of the expectations are correlated as the noise that they were fitted to, but unknown weather moves all features alike.
                var (i, j) = (kept[a], kept[b]);
                var fitted = run[a].MeanDoubt * run[b].MeanDoubt * slow[i, j] / Math.Sqrt(slow[i, i] * slow[j, j]);
                var unknown = Unusual(run[a], i) * Unusual(run[b], j);
                var doubt = a == b || behaviour.DoubtsAreShared ? fitted + unknown : 0;
                covariance[a, b] = covariance[b, a] = white[i, j] * Math.Min(run[a].WhiteShare, run[b].WhiteShare) + slow[i, j] + doubt;
            }
        }
        return new Shift(names, mean, covariance);
    }

    private double Unusual(Sum run, int feature) => Math.Max(0, run.Unknown / run.Weight - UsualDoubt * behaviour.Scales[feature]);

    private readonly record struct Sum(int Count, double Weight, double SquaredWeight, double Value, double Doubt, double Unknown)
    {
        public double MeanDoubt => Doubt / Weight;

        public double WhiteShare => SquaredWeight / (Weight * Weight);

        public Sum Minus(Sum other) =>
            new(Count - other.Count, Weight - other.Weight, SquaredWeight - other.SquaredWeight, Value - other.Value, Doubt - other.Doubt, Unknown - other.Unknown);
    }
}
