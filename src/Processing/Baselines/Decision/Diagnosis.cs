namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>A change of stiffness that would explain the shift.</summary>
/// <param name="Parameter">Null for the equivalent change of the whole structure, as one mode or all of them see it.</param>
internal sealed record Explanation(string? Parameter, string Label, double ChangePercent, double StdPercent)
{
    /// <param name="levels">The change in 100 ln(stiffness).</param>
    public static Explanation Of(string? parameter, string label, double levels, double std) =>
        new(parameter, label, Sample.Percent(levels), std * Math.Exp(levels / 100));
}

/// <summary>What changed, and by how much.</summary>
/// <param name="Main">The figure that the alert carries.</param>
/// <param name="Candidates">Parameters that explain the shift equally well, where the data cannot tell them apart.</param>
/// <param name="Others">Parameters that have changed as well, where no single one explains the shift.</param>
internal sealed record Diagnosis(Explanation Main, IReadOnlyList<Explanation> Candidates, IReadOnlyList<Explanation> Others)
{
    /// <summary>A rival is ruled out once its misfit is greater by this chi-square, which is odds of about 50 to 1.</summary>
    private const double DecisiveMisfit = 8;
    private const double SignificantStds = 4;

    // No model is exact. Its pattern may be off by a share of each entry, and by a smaller share of the largest.
    private const double OwnModelError = 0.1;
    private const double CrossModelError = 0.03;
    private const double CrossParameterError = 0.12;

    public static Diagnosis Of(ChangeSize size, Signatures signatures) =>
        BySignature(size, signatures) ?? ByEstimates(size.Parameters, signatures) ?? new Diagnosis(Equivalent(size), [], []);

    // Tries each stiffness as the only one that changed, against the frequencies and the fitted parameters together.
    private static Diagnosis? BySignature(ChangeSize size, Signatures signatures)
    {
        var known = signatures.Stiffnesses.Where(stiffness => size.Modes.Names.Any(stiffness.Value.Modes.ContainsKey)).ToList();
        if (known.Count == 0)
        {
            return null;
        }
        bool Modelled(string mode) => known.Exists(stiffness => stiffness.Value.Modes.ContainsKey(mode));
        var modes = WithModelError(size.Modes, CrossModelError, Modelled);
        var parameters = size.Parameters is null ? null : WithModelError(size.Parameters, CrossParameterError, signatures.Stiffnesses.ContainsKey);
        var fits = known
            .Select(stiffness => (
                Name: stiffness.Key,
                stiffness.Value.Label,
                Fit: modes.Fit(mode => stiffness.Value.Modes.GetValueOrDefault(mode)?.OverTheChange() ?? 0)
                    + (parameters?.Fit(name => name == stiffness.Key ? 1 : 0) ?? default)))
            .Where(candidate => Math.Abs(candidate.Fit.Size) > 2 * candidate.Fit.Std)
            .OrderBy(candidate => candidate.Fit.Misfit)
            .ToList();
        var freedom = modes.Names.Length + (parameters?.Names.Length ?? 0) - 1;
        if (fits.Count == 0 || fits[0].Fit.Misfit > freedom + SignificantStds * Math.Sqrt(2 * freedom) + DecisiveMisfit)
        {
            return null;
        }
        var rivals = fits.TakeWhile(candidate => candidate.Fit.Misfit < fits[0].Fit.Misfit + DecisiveMisfit)
            .Select(candidate => Explanation.Of(candidate.Name, candidate.Label, candidate.Fit.Size, candidate.Fit.Std))
            .ToList();
        return rivals.Count == 1 ? new Diagnosis(rivals[0], [], []) : new Diagnosis(Equivalent(size), rivals, []);
    }

    // A feature of which the model says nothing gets an error so large that it has no vote.
    private static Shift WithModelError(Shift shift, double crossError, Func<string, bool> modelled)
    {
        var largest = shift.Mean.Where((_, i) => modelled(shift.Names[i]) && Math.Abs(shift.Mean[i]) > 2 * shift.Std(i)).Select(Math.Abs).DefaultIfEmpty().Max();
        return shift.Blurred(i => modelled(shift.Names[i]) ? double.Hypot(OwnModelError * shift.Mean[i], crossError * largest) : 1e3);
    }

    private static Diagnosis? ByEstimates(Shift? parameters, Signatures signatures)
    {
        var changed = parameters?.Names.Index()
            .Where(feature => signatures.Stiffnesses.ContainsKey(feature.Item))
            .Select(feature => (Name: feature.Item, Levels: parameters.Mean[feature.Index], Std: parameters.Std(feature.Index)))
            .Where(feature => Math.Abs(feature.Levels) > SignificantStds * feature.Std)
            .OrderByDescending(feature => Math.Abs(feature.Levels) - SignificantStds * feature.Std)
            .Select(feature => Explanation.Of(feature.Name, signatures.Stiffnesses[feature.Name].Label, feature.Levels, feature.Std))
            .ToList();
        return changed is { Count: > 0 } ? new Diagnosis(changed[0], [], changed[1..]) : null;
    }

    // Stiffness goes as frequency squared. By Rayleigh's quotient, a local change is at least as large as the most affected mode makes it look.
    private static Explanation Equivalent(ChangeSize size)
    {
        if (!size.SignIsKnown)
        {
            return Relative(size.Visible);
        }
        var modes = size.Modes;
        var even = modes.Fit(_ => 1);
        var freedom = modes.Names.Length - 1;
        if (even.Misfit <= freedom + 2 * Math.Sqrt(2 * freedom) + 1e-6 && Math.Abs(even.Size) > 2 * even.Std)
        {
            return Explanation.Of(null, "overall", 2 * even.Size, 2 * even.Std);
        }
        var most = Enumerable.Range(0, modes.Names.Length).MaxBy(i => Math.Abs(modes.Mean[i]) - 2 * modes.Std(i));
        return Explanation.Of(null, $"in mode {modes.Names[most]}", 2 * modes.Mean[most], 2 * modes.Std(most));
    }

    // A loss in one mode and a gain in the others look the same here. The loss is reported, as the one that matters more.
    private static Explanation Relative(Shift modes)
    {
        var order = Enumerable.Range(0, modes.Names.Length).OrderBy(i => modes.Mean[i]).ToList();
        var (low, high) = (order[0], order[^1]);
        var label = $"in mode {modes.Names[low]} against mode {modes.Names[high]} (which may have gained instead)";
        return Explanation.Of(null, label, 2 * (modes.Mean[low] - modes.Mean[high]), 2 * (modes.Std(low) + modes.Std(high)));
    }
}
