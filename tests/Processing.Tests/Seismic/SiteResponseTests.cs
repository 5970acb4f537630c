using BridgeMonitor.Processing.Seismic.Sites;
using BridgeMonitor.Processing.Simulation;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Tests.Seismic;

public sealed class SiteResponseTests
{
    private const double RateHz = 16;
    private static readonly double[] Bedrock = EarthquakeSimulator.GroundMotion(new(1), RateHz, 50, peakAcceleration: 1, peakS: 7);

    [Fact]
    public void Finds_three_sites_and_their_bedrock()
    {
        (double Hz, double, double)[][] sites =
        [
            [(1.3, 0.05, 1.35), (3.7, 0.05, -0.35)], [(1.7, 0.07, 1.3), (5.1, 0.07, -0.3)], [(2.4, 0.04, 1.0)],
        ];

        var found = SiteResponse.Identify(EarthquakeSimulator.Recorded(new(2), ["a", "b", "c"], GroundMotions.AtSurface(Bedrock, RateHz, sites), RateHz));

        Assert.Equal(sites.Select(site => site.Length), found.Sites.Select(site => site.Modes.Count));
        Assert.All(sites.SelectMany(site => site).Zip(found.Sites.SelectMany(site => site.Modes)), pair =>
            Assert.Equal(1, pair.Second.FrequencyHz / pair.First.Hz, 0.005));
        Assert.InRange(Correlation.Pearson(found.Bedrock.Samples[0], Bedrock), 0.95, 1);
        Assert.Empty(found.Notes);
    }

    [Theory]
    [InlineData(1, "at least two sites")]
    [InlineData(2, "the sites move alike")]
    public void Says_why_there_is_nothing_to_find(int sites, string words)
    {
        var surface = EarthquakeSimulator.Recorded(new(3), Enumerable.Range(0, sites).Select(i => $"s{i}"), [.. Enumerable.Repeat(Bedrock, sites)], RateHz);

        Assert.Contains(words, Assert.Throws<InputException>(() => SiteResponse.Identify(surface)).Message);
    }
}
