namespace BridgeMonitor.Processing.Baselines;

/// <summary>What one window says of the bridge.</summary>
/// <param name="TimeS">The end of the window.</param>
internal sealed record Observation(double TimeS, IReadOnlyList<TrackedMode> Modes)
{
    /// <summary>Windows that overlap are trended, but count as evidence only once.</summary>
    public double LengthS { get; init; }

    /// <summary>When the data reached the gateway, if that is known.</summary>
    public double? ArrivalS { get; init; }

    /// <summary>True for a stream's present, and false for files and backlogs.</summary>
    public bool IsLive { get; init; }

    public IReadOnlyDictionary<string, double> Environment { get; init; } = new Dictionary<string, double>();

    /// <summary>The environment channels that are temperatures. Null for all of them.</summary>
    public IReadOnlyCollection<string>? Temperatures { get; init; }

    public IReadOnlyList<ObservedParameter> Parameters { get; init; } = [];

    /// <summary>The channels from which the modes were identified.</summary>
    public IReadOnlyCollection<string> Channels { get; init; } = [];

    public bool ShapesReliable { get; init; } = true;

    /// <summary>True while strong shaking may have lowered the frequencies for a time. Such a window is only trended.</summary>
    public bool Unsettled { get; init; }

    /// <summary>A fingerprint of the model and the analysis settings. A new one starts a new baseline.</summary>
    public string Setup { get; init; } = "";
}

/// <summary>A model's parameter as fitted to one window.</summary>
internal sealed record ObservedParameter(string Name, Estimate Estimate)
{
    /// <summary>How a message names it, such as "Middle support stiffness".</summary>
    public string? Label { get; init; }

    /// <summary>False for a mass or a damping, which is trended but never named as the cause of a change.</summary>
    public bool IsStiffness { get; init; } = true;

    /// <summary>The name of a tracked mode to d ln f / d ln value.</summary>
    public IReadOnlyDictionary<string, double>? Sensitivities { get; init; }
}

/// <summary>What the detector makes of one window.</summary>
internal sealed record Assessment(IReadOnlyList<Finding> Findings, IReadOnlyList<TrendPoint> Points)
{
    /// <summary>True where this window showed that later dates before it were wrong.</summary>
    public bool ClockSetBack { get; init; }
}

internal enum BaselinePhase
{
    Learning,
    Ready,
    Outside,
}

/// <param name="Learned">Windows learned so far.</param>
/// <param name="Needed">Windows that the baseline needs in all; an estimate while it is learned by days.</param>
/// <param name="Text">The same in a sentence.</param>
internal sealed record BaselineStatus(BaselinePhase Phase, int Learned, int Needed, string Text)
{
    /// <summary>The evidence of a change as a fraction of the threshold, once there is a baseline.</summary>
    public double? Evidence { get; init; }
}
