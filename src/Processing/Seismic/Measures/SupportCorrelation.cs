namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>How alike the motions of two supports are, along one axis.</summary>
/// <param name="Correlation">The largest normalised cross-correlation, with its sign.</param>
/// <param name="LagS">How much later the second moves than the first.</param>
internal sealed record SupportCorrelation(string First, string Second, string Direction, double Correlation, double LagS)
{
    /// <summary>Seismic waves cross even a long bridge in less.</summary>
    private const double MaxLagS = 3;

    /// <summary>Every pair of channels that share a direction. The channels must be centred.</summary>
    public static List<SupportCorrelation> Between(SampleBlock supports)
    {
        var pairs = new List<SupportCorrelation>();
        var maxLag = Math.Min((int)(MaxLagS * supports.RateHz), supports.Length / 2);
        foreach (var axis in supports.Channels.Index().GroupBy(channel => ChannelRoles.Direction(channel.Item)))
        {
            foreach (var (first, second) in axis.SelectMany(first => axis.Where(second => second.Index > first.Index), (first, second) => (first, second)))
            {
                var (lag, correlation) = Series.BestLag(supports.Samples[first.Index], supports.Samples[second.Index], maxLag);
                pairs.Add(new(first.Item.Id, second.Item.Id, axis.Key, correlation, lag / supports.RateHz));
            }
        }
        return pairs;
    }
}
