using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Processing.Tests.Signals;

public sealed class GapWatchTests
{
    private static readonly Channel[] Channels = [Axis("deck", "y"), Axis("deck", "z"), Axis("pier", "z")];

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(100)]
    public void Only_a_long_silence_of_a_whole_sensor_is_a_gap_in_packets_of_any_size(int packet)
    {
        var block = Block(1000, 100);
        Array.Fill(block.Samples[0], double.NaN, 10, 50);
        Array.Fill(block.Samples[2], double.NaN, 5, 4);
        Array.Fill(block.Samples[2], double.NaN, 30, 20);
        var watch = new GapWatch(0.5, null);

        var gap = Assert.Single(Enumerable.Range(0, 100).Chunk(packet).SelectMany(part => watch.Observe(block.Slice(part[0], part.Length))).ToList());

        Assert.Equal(("pier", 1005, 2), (gap.Tags["sensor"], gap.TimeS, gap.Fields["length_s"]));
    }

    [Fact]
    public void A_gap_that_spans_a_restart_is_marked()
    {
        var before = new GapWatch(0.5, null);
        before.Observe(Block(1000, 100));

        var gaps = new GapWatch(0.5, before.Save()).Observe(Block(1070, 10));

        Assert.Equal([60, 60], gaps.Select(gap => gap.Fields["length_s"]));
    }

    private static Channel Axis(string sensor, string axis) => new($"{sensor}.{axis}", Quantity.Acceleration) { Sensor = sensor };

    private static SampleBlock Block(double startS, int length) => new(Channels, startS, 10, [.. Channels.Select(_ => new double[length])]);
}
