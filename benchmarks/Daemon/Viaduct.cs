using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Benchmarks.Daemon;

/// <summary>A simulated three-span bridge with any number of accelerometers. Its model turns updating and the live filter on.</summary>
internal sealed record Viaduct(int Channels, double RateHz)
{
    public static Viaduct Small { get; } = new(16, 100);

    public static Viaduct Large { get; } = new(160, 200);

    /// <summary>Everything but the site's name, sources and outputs.</summary>
    public string Settings => $$"""
        window: { length: 600, step: 60 }
        loads: { modes: 10 }
        model:
          type: beam
          parameters: { modulus: { start: 3.4e10 }, k_west: { start: 2e9 }, k_east: { start: 2e9 } }
          spans: [44, 60, 48]
          elements_per_span: 12
          modulus: modulus
          inertia: 1.5
          mass_per_length: 12000
          damping: { alpha: 0.2, beta: 0.0001 }
          supports:
            - { name: a, node: 1, stiffness: 5e9 }
            - { name: west, node: 13, stiffness: k_west }
            - { name: east, node: 25, stiffness: k_east }
            - { name: b, node: 37, stiffness: 5e9 }
          sensors: { {{string.Join(", ", Enumerable.Range(1, Channels).Select(n => $"deck.a{n}: {{ at: {152.0 * n / (Channels + 1):F2} }}"))}} }
        """;

    public SiteSettings Site => SettingsFile.Parse($"site: viaduct\n{Settings}", "viaduct.yaml");

    public AmbientSimulator Simulator(double startS) => new(Site.BuildModel()!, RateHz, seed: 1, startS);
}
