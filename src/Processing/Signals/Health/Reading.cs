namespace BridgeMonitor.Processing.Signals.Health;

/// <summary>One channel in one window, beside what was known of it before.</summary>
internal sealed class Reading
{
    public Reading(Channel channel, double[] samples, double rateHz, ChannelHealth known)
    {
        (Channel, Known, Samples) = (channel, known, samples);
        Mount = MountOf(channel.Id);
        Waveform = new(samples);
        Spectrum = channel.IsResponse && !Waveform.IsEmpty ? Resonances.Of(samples, rateHz) : null;
        Floor = Math.Max(Spectrum?.Floor ?? 0, Waveform.Resolution * Waveform.Resolution / (6 * rateHz));
    }

    public Channel Channel { get; }

    public string Id => Channel.Id;

    public string Mount { get; }

    public double[] Samples { get; }

    public ChannelHealth Known { get; }

    public Habits Habits => Known.Habits;

    public Waveform Waveform { get; }

    public Resonances? Spectrum { get; }

    /// <summary>The spectrum's floor, or the noise of rounding to counts where that is more.</summary>
    public double Floor { get; }

    public bool Resonates => Spectrum is { Peaks.Count: > 0 };

    public Fault? Fault { get; set; }

    public double ClippedShare { get; set; }

    public int Spikes { get; set; }

    public double? TiltDegrees { get; set; }

    public GainEstimate? Gain { get; set; }

    /// <summary>True while others may be measured against it.</summary>
    public bool IsSound => Fault is null && Known.Alert is null && Channel.IsResponse;

    /// <summary>The axes x, y and z of one sensor move, tilt and fail together. Any other channel stands alone.</summary>
    public static string MountOf(string channelId) => channelId is [_, .., '.', 'x' or 'y' or 'z' or 'X' or 'Y' or 'Z'] ? channelId[..^2] : channelId;

    /// <summary>A limit, lowered while its alert is open so that a channel on the edge does not come and go.</summary>
    public double Limit(FaultKind kind, double limit) => Known.Alert?.Fault.Kind == kind ? 0.7 * limit : limit;
}
