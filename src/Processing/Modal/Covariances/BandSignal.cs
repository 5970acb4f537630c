namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>A record at one of its rates. Every sample is finite: gaps are bridged by straight lines.</summary>
internal sealed record BandSignal(double[][] Samples, Timeline Time)
{
    public double RateHz => Time.RateHz;

    public int Length => Time.Length;

    public int ChannelCount => Samples.Length;

    public BandSignal Decimated(int halvings) =>
        halvings == 0 ? this : new(Array.ConvertAll(Samples, channel => Decimator.Apply(channel, halvings)), Time.Decimated(halvings));
}
