namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>How each stiffness of the model moves the frequencies, on the healthy bridge and of late.</summary>
internal sealed class Signatures
{
    /// <summary>The weight of the newest window in the recent sensitivities.</summary>
    private const double RecentWeight = 0.25;

    public Dictionary<string, Signature> Stiffnesses { get; init; } = [];

    public void Observe(IEnumerable<ObservedParameter> parameters, bool learning)
    {
        foreach (var parameter in parameters.Where(parameter => parameter.IsStiffness))
        {
            var known = Stiffnesses.GetValueOrDefault(parameter.Name)?.Modes ?? [];
            Stiffnesses[parameter.Name] = new Signature(parameter.Label ?? parameter.Name, known);
            foreach (var (mode, value) in parameter.Sensitivities?.Where(entry => double.IsFinite(entry.Value)) ?? [])
            {
                var (healthy, count, recent) = known.GetValueOrDefault(mode) ?? new Sensitivity(value, 0, value);
                recent += RecentWeight * (value - recent);
                known[mode] = learning ? new(healthy + (value - healthy) / (count + 1), count + 1, recent) : new(healthy, count, recent);
            }
        }
    }

    internal sealed record Signature(string Label, Dictionary<string, Sensitivity> Modes);

    /// <summary>Values of d ln f / d ln stiffness.</summary>
    internal sealed record Sensitivity(double Healthy, int Count, double Recent)
    {
        /// <summary>The trapezoid rule, which keeps the size right for a change too large to be linear.</summary>
        public double OverTheChange() => (Healthy + Recent) / 2;
    }
}
