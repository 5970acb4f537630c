using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>How far two parameters stand in for one another, in nats.</summary>
internal sealed record MutualInformation(string First, string Second, double Nats);

/// <summary>What a record can tell about the parameters (Ebrahimian and others 2019), from the information in their logarithms.</summary>
/// <param name="InformationGain">For each parameter, in nats, were all the others known.</param>
/// <param name="Mutual">Every pair, the most dependent first.</param>
internal sealed record Identifiability(IReadOnlyDictionary<string, double> InformationGain, IReadOnlyList<MutualInformation> Mutual)
{
    /// <summary>A gain below this leaves the standard deviation above 70% of the prior's.</summary>
    public const double LeastGain = 0.35;

    /// <summary>A pair above this is correlated by more than 0.98.</summary>
    public const double MostMutual = 1.6;

    /// <param name="precision">The Fisher information plus the inverse of the prior covariance.</param>
    public static Identifiability Of(IReadOnlyList<string> names, Matrix<double> precision, double[] priorVariances)
    {
        var gains = names.Index()
            .ToDictionary(name => name.Item, name => Math.Max(0, Math.Log(precision[name.Index, name.Index] * priorVariances[name.Index]) / 2));
        var pairs =
            from i in Enumerable.Range(0, names.Count)
            from j in Enumerable.Range(i + 1, names.Count - i - 1)
            let independence = 1 - precision[i, j] * precision[i, j] / (precision[i, i] * precision[j, j])
            select new MutualInformation(names[i], names[j], -Math.Log(Math.Clamp(independence, 1e-16, 1)) / 2);
        return new(gains, [.. pairs.OrderByDescending(pair => pair.Nats)]);
    }
}
