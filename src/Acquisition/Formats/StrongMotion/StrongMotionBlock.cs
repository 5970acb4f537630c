using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats.StrongMotion;

/// <summary>How far a record has been processed. The numbers are the agencies' volume numbers.</summary>
internal enum ProcessingStage
{
    Counts = 0,
    Uncorrected = 1,
    Corrected = 2,
    Spectra = 3,
}

/// <summary>What a CSMIP or COSMOS file says of one channel.</summary>
/// <param name="Place">Which block of the file this is, from 0.</param>
internal sealed record StrongMotionHeader(InputFile File, int Place, ProcessingStage Stage)
{
    /// <summary>The station channel number, or the SCNL code where there is none.</summary>
    public required string ChannelId { get; init; }

    public required string Station { get; init; }

    public required string StationName { get; init; }

    /// <summary>The earthquake's name, or the record's local date.</summary>
    public required string Title { get; init; }

    /// <summary>Tells apart the recorders of one station.</summary>
    public required string Recorder { get; init; }

    public string? Orientation { get; init; }

    public string? Location { get; init; }

    public Quantity Quantity { get; init; } = Quantity.Acceleration;

    /// <summary>The first sample's time by this recorder's clock, or failing that the earthquake's.</summary>
    public required (double TimeS, TimeQuality Quality) Start { get; init; }

    /// <summary>The number of samples, or of periods in a spectrum.</summary>
    public int Count { get; init; }

    /// <summary>Null for film, whose steps are uneven, and for spectra.</summary>
    public double? IntervalS { get; init; }

    public double DurationS { get; init; }

    /// <summary>The peak that the header states, in its own unit. It tells two processings of a channel apart.</summary>
    public double StatedPeak { get; init; }
}

/// <summary>The peak responses of oscillators with one damping ratio.</summary>
internal sealed record ResponseSpectra(
    double DampingRatio, double[] PeriodsS, double[] DisplacementM, double[] VelocityMPerS, double[] AccelerationMPerS2, double[] PseudoVelocityMPerS);

/// <summary>One channel of a CSMIP or COSMOS file, in SI units.</summary>
internal sealed record StrongMotionBlock(StrongMotionHeader Header)
{
    /// <summary>The header's quantity, which is nearly always acceleration. Empty for spectra, and where only the header was asked for.</summary>
    public double[] Samples { get; init; } = [];

    /// <summary>For film: seconds from the start.</summary>
    public double[]? TimesS { get; init; }

    public double[]? Velocity { get; init; }

    public double[]? Displacement { get; init; }

    public IReadOnlyList<ResponseSpectra> Spectra { get; init; } = [];
}
