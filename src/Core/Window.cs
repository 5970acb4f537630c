namespace BridgeMonitor.Core;

/// <summary>The stretch of data that one analysis sees, on one even grid.</summary>
/// <param name="Data">Every fast channel. NaN marks a gap too long to bridge.</param>
internal sealed record Window(SampleBlock Data)
{
    /// <summary>The mean of each environment channel over the window, or its last fresh reading.</summary>
    public IReadOnlyDictionary<string, double> Environment { get; init; } = new Dictionary<string, double>();

    /// <summary>False where the sensors' clocks could not be brought into phase. Frequencies still hold.</summary>
    public bool ShapesReliable { get; init; } = true;

    /// <summary>The sensors that make the shapes unreliable.</summary>
    public IReadOnlyList<string> OutOfPhase { get; init; } = [];

    /// <summary>The offsets that were found between the sensors' clocks.</summary>
    public IReadOnlyList<ClockOffset> Clocks { get; init; } = [];

    /// <summary>True for a backlog that came too late to join the live sensors, and may hold only some of them.</summary>
    public bool Late { get; init; }

    public double StartS => Data.StartS;

    public double EndS => Data.EndS;
}
