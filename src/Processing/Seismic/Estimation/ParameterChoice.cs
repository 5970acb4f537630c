namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>Decides from a first fit which parameters the record can tell, and words the result for each.</summary>
internal sealed class ParameterChoice
{
    private readonly EventProblem first;

    /// <summary>For each parameter that is set aside, the one that it cannot be told from.</summary>
    private readonly Dictionary<string, string> heldFor = [];

    public ParameterChoice(EventProblem problem, ModelFit fit)
    {
        first = problem;
        List<string> names = [.. problem.Parameters.Select(parameter => parameter.Name)];
        Identifiability = Identifiability.Of(names, names.Count == 0 ? fit.Covariance : fit.Covariance.Inverse(), problem.PriorVariances);
        // Of a dependent pair that stays vague, the one that is better known beforehand is held, so that the other can be estimated.
        foreach (var pair in Identifiability.Mutual.Where(pair => pair.Nats > Identifiability.MostMutual))
        {
            var (i, j) = (names.IndexOf(pair.First), names.IndexOf(pair.Second));
            var (held, kept) = problem.PriorVariances[i] < problem.PriorVariances[j] ? (i, j) : (j, i);
            var taken = heldFor.ContainsKey(names[held]) || heldFor.ContainsKey(names[kept]) || heldFor.ContainsValue(names[held]);
            if (!taken && !IsLearned(problem, fit, held))
            {
                heldFor[names[held]] = names[kept];
            }
        }
    }

    public Identifiability Identifiability { get; }

    /// <summary>The problem to fit again, or null if the first fit stands.</summary>
    public EventProblem? Narrowed() =>
        heldFor.Count == 0 ? null : first with { Unknowns = [.. first.Unknowns.Where(index => !heldFor.ContainsKey(first.Model.Parameters[index].Name))] };

    public Dictionary<string, Estimate> Estimates(EventProblem problem, ModelFit fit) => problem.Model.Parameters.Index().ToDictionary(
        parameter => parameter.Item.Name,
        parameter => Array.IndexOf(problem.Unknowns, parameter.Index) is >= 0 and var i ? Estimated(problem, fit, i) : Held(parameter.Item.Name));

    /// <summary>Whether the record has narrowed a parameter, with all the others unknown too.</summary>
    private static bool IsLearned(EventProblem problem, ModelFit fit, int i) =>
        Math.Log(problem.PriorVariances[i] / fit.Covariance[i, i]) / 2 > Identifiability.LeastGain;

    private Estimate Held(string name) => Estimate.NotIdentifiable(
        heldFor.TryGetValue(name,
            out var other) ? $"held at its starting value, since the record cannot tell it from {other}" : "held at its starting value, as the settings ask");

    private Estimate Estimated(EventProblem problem, ModelFit fit, int i)
    {
        var parameter = problem.Parameters[i];
        var (value, logStd) = (Math.Exp(fit.Logs[i]), Math.Sqrt(fit.Covariance[i, i]));
        if (!IsLearned(problem, fit, i))
        {
            return Estimate.NotIdentifiable(Identifiability.InformationGain[parameter.Name] > Identifiability.LeastGain
                ? "other parameters can stand in for it; hold some of them"
                : "the record holds too little information about it");
        }
        if (Math.Min(Math.Log(parameter.Max / value), Math.Log(value / parameter.Min)) < Math.Min(0.01, 2 * logStd))
        {
            return Estimate.NotIdentifiable($"it ran into its bound, at {value:G4}");
        }
        var partners = heldFor.Where(held => held.Value == parameter.Name).Select(held => held.Key).ToList();
        return Estimate.Of(value, value * logStd) with { Reason = partners.Count == 0 ? null : $"given the starting value of {string.Join(", ", partners)}" };
    }
}
