namespace BridgeMonitor.Processing.Modal;

/// <summary>What became of a pole of the stabilisation diagram.</summary>
internal enum PoleVerdict
{
    Mode,
    Tone,

    /// <summary>It appears only at orders that fit the scatter of the covariances.</summary>
    Noise,

    /// <summary>Its frequency or its shape does not last from order to order.</summary>
    Unstable,
    NegativeDamping,
    HighDamping,

    /// <summary>It shapes the spectrum without making a peak, as the poles of a filter do.</summary>
    NoPeak,

    /// <summary>Its frequency or its damping has too large a standard deviation.</summary>
    Uncertain,

    /// <summary>It repeats a mode that is reported from another pole.</summary>
    Duplicate,

    /// <summary>It is broad, and largest in a channel that was recorded too slowly for it: the roll-off of the resampling.</summary>
    Resampled,
}

internal sealed record DiagramPole(float FrequencyHz, float DampingRatio, int Order, PoleVerdict Verdict);

/// <summary>A steady sinusoid, as from a machine or the mains.</summary>
internal sealed record Tone(double FrequencyHz, double FrequencyStdHz);

/// <summary>The settings with which one band of frequencies was analysed.</summary>
/// <param name="References">How many combinations of the channels went into the Hankel matrix.</param>
/// <param name="SignalOrder">How many canonical correlations stood above the noise.</param>
internal sealed record BandSummary(double LowHz, double HighHz, double RateHz, int References, int BlockRows, int SignalOrder, int MaxOrder);

/// <summary>A spectrum to draw: the mean of the channels' densities, each over its variance, in decibels re 1/Hz.</summary>
internal sealed record DisplaySpectrum(float[] FrequencyHz, float[] LevelDb);

/// <summary>All that one identification found. Modes and tones rise in frequency.</summary>
internal sealed record ModalResult(IReadOnlyList<Mode> Modes, IReadOnlyList<Tone> Tones)
{
    /// <summary>The MAC of each pair of modes, from their complex shapes.</summary>
    public double[][] Mac { get; init; } = [];

    public double[][] Macx { get; init; } = [];

    public IReadOnlyList<DiagramPole> Diagram { get; init; } = [];

    public DisplaySpectrum Spectrum { get; init; } = new([], []);

    public IReadOnlyList<BandSummary> Bands { get; init; } = [];

    /// <summary>What the user should know, such as a channel that was left out and why.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
