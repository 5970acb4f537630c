using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Processing.Tests.Signals;

public sealed class GapWatchTests
{
    private static readonly Channel[] Channels = [Axis("deck", "y"), Axis("deck", "z"), Axis("pier", "z")];

    [Theory]
    [InlineData(10, 10)]
    [InlineData(40, 5)]
    [InlineData(100, 100)]
    public void Only_a_long_silence_of_a_whole_sensor_is_a_gap_however_the_windows_overlap(int length, int step)
    {
        var block = Block(1000, 100);
        Array.Fill(block.Samples[0], double.NaN, 10, 50);
        Array.Fill(block.Samples[2], double.NaN, 5, 4);
        Array.Fill(block.Samples[2], double.NaN, 30, 20);
        var watch = new GapWatch(new() { Length = length / 10.0, Step = step / 10.0 }, null);

        var gap = Assert.Single(Enumerable.Range(0, (100 - length) / step + 1).SelectMany(n => watch.Observe(block.Slice(n * step, length))).ToList());

        Assert.Equal(("pier", 1005, 2), (gap.Tags["sensor"], gap.TimeS, gap.Fields["length_s"]));
    }

    [Fact]
    public void A_gap_that_spans_a_restart_is_marked()
    {
        var before = new GapWatch(new(), null);
        before.Observe(Block(1000, 100));

        var gaps = new GapWatch(new(), before.Save()).Observe(Block(1070, 10));

        Assert.Equal([60, 60], gaps.Select(gap => gap.Fields["length_s"]));
    }

    [Fact]
    public void The_time_between_windows_that_do_not_touch_is_no_gap()
    {
        var watch = new GapWatch(new() { Length = 10, Step = 60 }, null);

        Assert.Empty(watch.Observe(Block(1000, 100)).Concat(watch.Observe(Block(1060, 100))));
    }

    private static Channel Axis(string sensor, string axis) => new($"{sensor}.{axis}", Quantity.Acceleration) { Sensor = sensor };

    private static SampleBlock Block(double startS, int length) => new(Channels, startS, 10, [.. Channels.Select(_ => new double[length])]);
}
