using System.Numerics;

namespace BridgeMonitor.Processing.Seismic.Sites;

/// <summary>One mode of the soil column under one site.</summary>
/// <param name="Share">Its modal contribution factor.</param>
internal readonly record struct SoilMode(int Site, double FrequencyHz, double DampingRatio, double Share)
{
    /// <summary>The sign and size of the n-th factor, from 0, of a uniform layer, against its first.</summary>
    public static double LayerShare(int n) => (n % 2 == 0 ? 1.0 : -1.0) / (2 * n + 1);

    /// <summary>From the bedrock's acceleration to the surface's, for a share of 1: the transform of equation 44.</summary>
    public Complex Transfer(double hz)
    {
        var ratio = hz / FrequencyHz;
        var (elastic, viscous) = (1 - ratio * ratio, 2 * DampingRatio * ratio);
        var size = elastic * elastic + viscous * viscous;
        return new((elastic + viscous * viscous) / size, viscous * (elastic - 1) / size);
    }
}
