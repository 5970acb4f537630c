using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Processing.Simulation;

/// <summary>The two-span, 13-mass bridge of Taciroglu and Ghahari's study of foundation input motions, at its true values.</summary>
internal static class BuiltInBridge
{
    public static BeamSettings Settings { get; } = new()
    {
        Parameters = new Dictionary<string, ParameterSettings>
        {
            ["k_left"] = new() { Start = 12000, Label = "Left support stiffness" },
            ["k_middle"] = new() { Start = 12000, Label = "Middle support stiffness" },
            ["k_right"] = new() { Start = 16000, Label = "Right support stiffness" },
            ["modulus"] = new() { Start = 1e9, Label = "Deck stiffness" },
            ["alpha"] = new() { Start = 0.2, Label = "Mass-proportional damping" },
            ["beta"] = new() { Start = 0.002, Label = "Stiffness-proportional damping" },
        },
        Spans = [60, 60],
        ElementsPerSpan = 6,
        Modulus = "modulus",
        Inertia = "0.05",
        NodeMass = "500",
        Damping = new() { Alpha = "alpha", Beta = "beta" },
        Supports =
        [
            new() { Name = "left", Node = 1, Stiffness = "k_left" },
            new() { Name = "middle", Node = 7, Stiffness = "k_middle" },
            new() { Name = "right", Node = 13, Stiffness = "k_right" },
        ],
        Sensors = Enumerable.Range(0, 5).Select(i => 1 + 3 * i).ToDictionary(node => $"n{node}", node => new BeamPlaceSettings { Node = node }),
    };
}
