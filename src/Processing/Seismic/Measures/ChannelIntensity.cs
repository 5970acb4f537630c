using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>How hard one channel shook.</summary>
/// <param name="AriasIntensity">pi / 2g times the integral of the squared acceleration, in m/s (Arias 1970).</param>
/// <param name="StrongFromS">When 5% of the Arias intensity had arrived.</param>
/// <param name="StrongDurationS">The time from 5% to 95% of it (Trifunac and Brady 1975).</param>
internal sealed record ChannelIntensity(
    string Id, bool OnGround, string Direction, string? Location, double PeakAcceleration, double PeakTimeS, double AriasIntensity,
    double StrongFromS, double StrongDurationS)
{
    /// <summary>True for a channel so far above all others that it is left out of the event's figures.</summary>
    public bool Suspect { get; init; }

    public static ChannelIntensity Of(Channel channel, double[] acceleration, double rateHz, bool onGround)
    {
        var peak = Series.PeakIndex(acceleration);
        var energy = Simd.Dot(acceleration, acceleration);
        var fromS = Reaching(acceleration, 0.05 * energy) / rateHz;
        var toS = Reaching(acceleration, 0.95 * energy) / rateHz;
        var arias = Math.PI / (2 * Units.StandardGravity) * energy / rateHz;
        return new(channel.Id, onGround, ChannelRoles.Direction(channel), channel.Location, Math.Abs(acceleration[peak]), peak / rateHz,
            arias, fromS, toS - fromS);
    }

    private static int Reaching(double[] acceleration, double energy)
    {
        var sum = 0.0;
        return Math.Max(0, Array.FindIndex(acceleration, sample => (sum += sample * sample) >= energy));
    }
}
