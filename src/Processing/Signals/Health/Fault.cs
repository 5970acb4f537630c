namespace BridgeMonitor.Processing.Signals.Health;

internal enum FaultKind
{
    Silent,
    Flat,
    Clipped,
    Spiking,
    Tilted,
    Noisy,
    NoiseOnly,
    Rescaled,
    Drifting,
}

/// <summary>What is wrong with a channel in one window.</summary>
/// <param name="Detail">The symptom, to follow the channel's name and the fault's.</param>
/// <param name="Certain">True where one window is proof enough for an alert.</param>
internal sealed record Fault(FaultKind Kind, string Detail, bool Certain = false)
{
    public string Words() => Kind == FaultKind.NoiseOnly ? "noise only" : Json.Word(Kind);

    /// <summary>True where the channel still shows the right frequencies, and so is better than nothing.</summary>
    public bool KeepsFrequencies() => Kind is FaultKind.Tilted or FaultKind.Rescaled or FaultKind.Drifting;

    public string Advice() => Kind switch
    {
        FaultKind.Silent => "Check its power, link and clock; if it was taken away, list it under health.ignore.",
        FaultKind.Clipped => "Choose a wider range.",
        FaultKind.Tilted => "Either its mounting or the structure under it has turned: inspect both. If it was moved on purpose, start a new baseline.",
        FaultKind.Rescaled => "Check its mounting and scale, and the structure at that point. If it was changed on purpose, start a new baseline.",
        _ => "Check the sensor, its mounting and its cable.",
    };
}
