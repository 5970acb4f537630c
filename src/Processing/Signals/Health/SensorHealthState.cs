namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>All that <see cref="SensorHealth"/> has learned and decided, by channel.</summary>
/// <param name="LastS">The end of the last window.</param>
internal sealed record SensorHealthState(double? LastS, IReadOnlyDictionary<string, ChannelHealth> Channels)
{
    public const int Version = 1;
}

/// <summary>A sensor-fault that has been raised. The axes of a sensor that is silent or tilted share one cause.</summary>
internal sealed record OpenFault(string Subject, Fault Fault, double RaisedS);

/// <param name="Sensor">The device behind the channel. Its replacement starts with no habits.</param>
/// <param name="FirstS">The end of the first window that held it.</param>
/// <param name="LastS">The end of the last window that held it.</param>
internal sealed record ChannelHealth(string Sensor, double FirstS, double LastS)
{
    private const double RaisedAtWindows = 2;
    private const double ClearedAfterWindows = 3;

    // Shares of windows add up to a little less than they should.
    private const double Slack = 0.01;

    public Habits Habits { get; init; } = new();

    /// <summary>What the last window showed.</summary>
    public Fault? Fault { get; init; }

    public bool LeftOut { get; init; }

    /// <summary>Rises with each faulty window and falls with each sound one. Overlapping windows count by their new share.</summary>
    public double Suspicion { get; init; }

    public double? OnsetS { get; init; }

    public OpenFault? Alert { get; init; }

    /// <summary>Weighs one more window.</summary>
    /// <param name="subject">What an alert that is raised now would name.</param>
    public ChannelHealth After(Fault? fault, string subject, Window window, double share)
    {
        if (fault is null)
        {
            return Suspicion - share > Slack
                ? this with { Fault = null, Suspicion = Suspicion - share }
                : this with { Fault = null, Suspicion = 0, OnsetS = null, Alert = null };
        }
        var raised = Alert is not null || fault.Certain || Suspicion + share > RaisedAtWindows - Slack;
        return this with
        {
            Fault = fault,
            Suspicion = raised ? ClearedAfterWindows : Suspicion + share,
            OnsetS = OnsetS ?? window.EndS - share * (window.EndS - window.StartS),
            Alert = raised ? new(Alert?.Subject ?? subject, fault, Alert?.RaisedS ?? window.EndS) : null,
        };
    }
}
