namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>A mean that is learned over the first windows, and then follows only over thousands, so that a slow death stands out.</summary>
/// <param name="Windows">How many went into it. Overlapping ones count by their new share.</param>
internal readonly record struct Learned(double Mean, double Windows)
{
    public const double SettledWindows = 24;
    private const double MemoryWindows = 2000;

    public Learned With(double value, double share)
    {
        var weight = share / (Windows < SettledWindows ? Windows + share : MemoryWindows);
        return new(Math.Round(Mean + weight * (value - Mean), 7), Math.Round(Math.Min(SettledWindows, Windows + share), 4));
    }
}

/// <summary>How a channel behaves when it is healthy. Levels are natural logarithms of densities.</summary>
internal sealed record Habits
{
    public Learned Offset { get; init; }

    public Learned LogFloor { get; init; }

    public Learned LogTop { get; init; }

    /// <summary>The share of windows that show a resonance.</summary>
    public Learned Resonant { get; init; }

    /// <summary>Of the last window in which it moved.</summary>
    public double? Vibration { get; init; }

    /// <summary>Of the last window in which it moved.</summary>
    public double Resolution { get; init; }

    /// <summary>Seconds since it last moved.</summary>
    public double StillS { get; init; }

    /// <summary>Seconds since it last showed a resonance.</summary>
    public double DullS { get; init; }

    /// <summary>By channel: those that share its resonances, and how it compares with each.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ModeRatio>> Companions { get; init; } = new Dictionary<string, IReadOnlyList<ModeRatio>>();

    /// <summary>Counts the time without motion or resonance.</summary>
    public Habits After(Reading reading, double seconds) => this with
    {
        StillS = reading.Waveform.Moves ? 0 : StillS + seconds,
        DullS = reading.Resonates ? 0 : DullS + (reading.Spectrum is null ? 0 : seconds),
    };

    /// <summary>Takes in a healthy window. The offset is never followed, or a sensor that creeps over would not be noticed.</summary>
    public Habits With(Reading reading, double share)
    {
        var waveform = reading.Waveform;
        var habits = this with { Offset = Offset.Windows < Learned.SettledWindows ? Offset.With(waveform.Level, share) : Offset };
        habits = waveform.Moves ? habits with { Vibration = waveform.Vibration, Resolution = waveform.Resolution } : habits;
        return reading is not { Waveform.Moves: true, Spectrum: { Top: > 0 } spectrum, Floor: > 0 and < double.PositiveInfinity } ? habits : habits with
        {
            LogFloor = LogFloor.With(Math.Log(reading.Floor), share),
            LogTop = LogTop.With(Math.Log(Math.Max(spectrum.Top, reading.Floor)), share),
            Resonant = Resonant.With(reading.Resonates ? 1 : 0, share),
        };
    }
}
