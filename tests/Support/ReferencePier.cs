using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures.Settings;
using static BridgeMonitor.Processing.Physical.Piers.PierQuantities;

namespace BridgeMonitor.Support;

/// <summary>The pier of table 1 of Carbonari, Dezi, Arezzo and Gara (2022), in SI units.</summary>
internal static class ReferencePier
{
    private const double Rigidity = 3e10 * Math.PI * 16 / 64;
    private const double LinkM = 2;

    /// <summary>The quantities that the example settings give a start for.</summary>
    public static IReadOnlyList<string> Main { get; } =
        [DeckMass, CapMass, PierMass, Bearing, Lateral, SoilStiffness.Sway, SoilStiffness.Rocking, SoilDamping.Sway, SoilDamping.Rocking];

    public static IReadOnlyDictionary<string, double> Truth { get; } = new Dictionary<string, double>
    {
        [DeckMass] = 300e3,
        [CapMass] = 90e3,
        [PierMass] = 78.5e3,
        [FoundationMass] = 150e3,
        [Bearing] = 1e8,
        [Lateral] = 12 * Rigidity / 1000 / 1.08,
        [Bending] = Rigidity / 10,
        [SoilStiffness.Sway] = 8.993e8 + 56250e3,
        [SoilStiffness.Coupling] = 56250e3 * LinkM,
        [SoilStiffness.Rocking] = 1.231e11 + 56250e3 * LinkM * LinkM,
        [SoilDamping.Sway] = 29804.95e3 + 23907.51e3,
        [SoilDamping.Coupling] = 23907.51e3 * LinkM,
        [SoilDamping.Rocking] = 546190.31e3 + 23907.51e3 * LinkM * LinkM,
        [SoilMass.Sway] = 157.32e3 + 7.16e3,
        [SoilMass.Coupling] = 7.16e3 * LinkM,
        [SoilMass.Rocking] = 3765.13e3 + 7.16e3 * LinkM * LinkM,
        [Alpha] = 0.6797,
        [Beta] = 0.002001,
    };

    /// <summary>The pier with everything known.</summary>
    public static PierSettings Exact(IReadOnlyDictionary<string, double>? values = null) => new()
    {
        Geometry = new() { DeckOffset = 1.2, CapHeight = 1.8, PierHeight = 10, FoundationHeight = 2, CapSensorSpacing = 6, FoundationSensorSpacing = 8 },
        Channels = new() { Force = "force", Ground = "ground" },
        Known = values ?? Truth,
    };

    /// <summary>Settings whose starts are table 1 times a factor, one way and the other by turns.</summary>
    public static PierSettings Guess(double factor, double? deckMassKg = null)
    {
        var known = new Dictionary<string, double> { [FoundationMass] = Truth[FoundationMass] };
        if (deckMassKg is not null)
        {
            known[DeckMass] = deckMassKg.Value;
        }
        var starts = Main.Select((name, i) => (Name: name, Start: Truth[name] * (i % 2 == 0 ? factor : 1 / factor))).Where(p => !known.ContainsKey(p.Name));
        return Exact(known) with { Parameters = starts.ToDictionary(p => p.Name, p => new ParameterSettings { Start = p.Start }) };
    }

    /// <summary>Another pier: each quantity but the foundation's mass is table 1's times a factor of up to this, either way.</summary>
    public static Dictionary<string, double> Varied(Random random, double factor) =>
        Truth.ToDictionary(p => p.Key, p => p.Key == FoundationMass ? p.Value : p.Value * Math.Pow(factor, 2 * random.NextDouble() - 1));

    /// <summary>A simulated record with its input, and 2% noise.</summary>
    public static SampleBlock Record(IReadOnlyDictionary<string, double> values, PierInput input, double rateHz, double durationS, int seed)
    {
        var channel = input == PierInput.Force ? new Channel("force", Quantity.Force) : new Channel("ground", Quantity.Acceleration);
        return new PierSimulator(Exact(values).Build(), channel, rateHz, seed).Record([], 0, (int)(durationS * rateHz));
    }

    /// <summary>A simulated record under unmeasured loads on every mass, with 2% noise.</summary>
    public static SampleBlock OutputOnly(double addedMassKg, double durationS, int seed)
    {
        var loaded = new Dictionary<string, double>(Truth) { [DeckMass] = Truth[DeckMass] + addedMassKg };
        return new AmbientSimulator(Exact(loaded).Build(), 50, seed).Next((int)(50 * durationS));
    }
}
