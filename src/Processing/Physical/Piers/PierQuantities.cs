using BridgeMonitor.Core.Settings;
using BridgeMonitor.Processing.Physical.Piles;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>The names of the soil-foundation-pier model's quantities, and starting values for those that the settings leave out.</summary>
internal static class PierQuantities
{
    public const string DeckMass = "deck_mass";
    public const string CapMass = "cap_mass";
    public const string PierMass = "pier_mass";
    public const string FoundationMass = "foundation_mass";
    public const string Bearing = "bearing_stiffness";
    public const string Lateral = "pier_lateral_stiffness";
    public const string Bending = "pier_bending_stiffness";
    public const string Alpha = "alpha";
    public const string Beta = "beta";
    public const string YieldForce = "bearing_yield_force";
    public const string Hardening = "bearing_hardening";

    /// <summary>The formulas are reported to be within about 30%, and real soil is less well known than theirs.</summary>
    private const double PileUncertainty = 0.5;
    private const double GuessUncertainty = 3;

    public static SoilNames SoilStiffness { get; } = new("foundation_sway_stiffness", "foundation_coupling_stiffness", "foundation_rocking_stiffness");

    public static SoilNames SoilDamping { get; } = new("foundation_sway_damping", "foundation_coupling_damping", "foundation_rocking_damping");

    public static SoilNames SoilMass { get; } = new("soil_sway_mass", "soil_coupling_mass", "soil_rocking_inertia");

    /// <summary>Every quantity of the linear model.</summary>
    public static IReadOnlyList<string> Linear { get; } =
        [DeckMass, CapMass, PierMass, FoundationMass, Bearing, Lateral, Bending, .. SoilStiffness.All, .. SoilDamping.All, .. SoilMass.All, Alpha, Beta];

    public static IEnumerable<SettingsProblem> Check(PierSettings pier)
    {
        string[] names = [.. Linear, YieldForce, Hardening];
        var listed = pier.Known.Keys.Select(name => (Section: "known", Name: name)).Concat(pier.Parameters.Keys.Select(name => (Section: "parameters", Name: name)));
        foreach (var (section, name) in listed.Where(entry => !names.Contains(entry.Name)))
        {
            yield return new($"{section}.{name}", $"is not a quantity of a pier. They are {string.Join(", ", names)}");
        }
        foreach (var name in pier.Known.Keys.Where(name => pier.Known[name] < 0 || pier.Parameters.ContainsKey(name)))
        {
            yield return new($"known.{name}", "must not be negative, nor be under parameters as well");
        }
        string[] needed = [DeckMass, CapMass, PierMass, Bearing, Lateral, .. pier.Piles is null ? [SoilStiffness.Sway, SoilStiffness.Rocking] : Array.Empty<string>()];
        if (needed.Except(listed.Select(entry => entry.Name)).ToList() is { Count: > 0 } missing)
        {
            yield return new("parameters", $"needs a start for {string.Join(", ", missing)}, or a value under known");
        }
        if (!(pier.Known.GetValueOrDefault(FoundationMass) > 0))
        {
            yield return new("known", $"needs {FoundationMass}, from the drawings: no test tells it from the soil that moves with it");
        }
        if (pier.Damping != new DampingSettings())
        {
            yield return new("damping", $"is not used by a pier; list {Alpha} and {Beta} under parameters or known");
        }
        if (pier.Channels.Responses.Concat([pier.Channels.Force, pier.Channels.Ground]).OfType<string>().CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
        {
            yield return new("channels", $"'{twice}' is given for two places");
        }
    }

    /// <summary>Every quantity that is not known, with its prior.</summary>
    public static IReadOnlyDictionary<string, ParameterSettings> Unknowns(PierSettings pier)
    {
        var defaults = Defaults(pier);
        return Linear.Union(pier.Parameters.Keys).Except(pier.Known.Keys).ToDictionary(name => name, name =>
        {
            var parameter = pier.Parameters.GetValueOrDefault(name) ?? defaults[name];
            return parameter with { Label = parameter.Label ?? char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ') };
        });
    }

    private static Dictionary<string, ParameterSettings> Defaults(PierSettings pier)
    {
        var defaults = new Dictionary<string, ParameterSettings>();
        double Start(string name) => pier.Known.TryGetValue(name, out var known) ? known : (pier.Parameters.GetValueOrDefault(name) ?? defaults[name]).Start;
        void Offer(IEnumerable<string> names, double[] starts, double uncertainty)
        {
            foreach (var (name, start) in names.Zip(starts).Where(entry => entry.Second > 0))
            {
                defaults.TryAdd(name, new() { Start = start, Std = start * uncertainty, Min = start / 1000, Max = start * 1000 });
            }
        }

        if (pier.Piles is not null)
        {
            var group = new PileGroup(pier.Piles);
            foreach (var (names, cap) in new[] { (SoilStiffness, group.Stiffness), (SoilDamping, group.Damping), (SoilMass, group.Mass) })
            {
                // The formulas' masses are much less sure than their stiffnesses and dampings.
                Offer(names.All, [cap.Sway, -cap.Coupling, cap.Rocking], names == SoilMass ? GuessUncertainty : PileUncertainty);
            }
        }
        // Orders of magnitude for a slender pier on a concrete foundation in ordinary soil. A known value of 0 still needs a positive guess.
        var (sway, rocking, mass) = (1 + Start(SoilStiffness.Sway), 1 + Start(SoilStiffness.Rocking), Start(FoundationMass));
        Offer([Bending, Alpha, Beta], [(1 + Start(Lateral)) * Math.Pow(pier.Geometry.PierHeight, 2) / 12, 0.5, 0.002], GuessUncertainty);
        Offer([SoilStiffness.Coupling], [0.03 * Math.Sqrt(sway * rocking)], GuessUncertainty);
        Offer(SoilDamping.All, [0.03 * sway, 0.002 * Math.Sqrt(sway * rocking), 0.005 * rocking], GuessUncertainty);
        Offer(SoilMass.All, [mass, 0.2 * mass, 15 * mass], GuessUncertainty);
        return defaults;
    }
}

/// <summary>The totals of one matrix of the soil, at the underside of the foundation. The coupling enters with a minus sign.</summary>
internal sealed record SoilNames(string Sway, string Coupling, string Rocking)
{
    public IReadOnlyList<string> All => [Sway, Coupling, Rocking];
}
