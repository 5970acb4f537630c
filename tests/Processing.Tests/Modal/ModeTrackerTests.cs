using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Processing.Tests.Modal;

public class ModeTrackerTests
{
    private const double StepS = 600;
    private ModeTracker tracker = new();
    private int window;

    [Fact]
    public void Names_follow_their_shapes_through_a_crossing()
    {
        for (var hz = 2.9; hz < 3.3; hz += 0.02)
        {
            Assert.Equal(hz < 3.11 ? "m1 m2" : "m2 m1", Next(Bending(1, hz), Bending(2, 3.11)));
        }
    }

    [Fact]
    public void Names_outlast_a_restart_and_a_season_without_data()
    {
        Next(Bending(1, 2), Bending(2, 2.2), Bending(3, 2.5));
        tracker = new(Json.Read<ModeTrackerState>(Json.Write(tracker.Save())));
        window += 20_000;
        Assert.Equal("m1 m2 m3", Next(Bending(1, 2.3), Bending(2, 2.53), Bending(3, 2.875)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Names_hold_through_a_noisy_swing_of_fifteen_percent_with_missed_modes(int channels)
    {
        var random = new Random(channels);
        double[] frequencies = [2, 2.15, 3.4, 6];
        for (var step = 0; step < 2000; step++)
        {
            var factor = 1 + 0.15 * Math.Sin(step / 200.0);
            var seen = Enumerable.Range(1, 4).Where(_ => step == 0 || random.NextDouble() < 0.8).ToList();
            var modes = seen.Select(k => Bending(k, frequencies[k - 1] * factor * (1 + 0.01 * (random.NextDouble() - 0.5)), channels));
            Assert.Equal(string.Join(' ', seen.Select(k => $"m{k}")), Next([.. modes]));
        }
    }

    [Fact]
    public void Names_outlast_lost_channels_and_clocks_out_of_phase()
    {
        Next(Bending(1, 2), Bending(2, 2.2));
        Assert.Equal("m1 m2", Next(Bending(1, 2, channels: 3), Bending(2, 2.2, channels: 3)));
        Assert.Equal("m2", Next(Bending(2, 2.2, channels: 1)));
        Assert.Equal(["m1", "m2"], tracker.Update(window++ * StepS, [Bending(2, 2), Bending(1, 2.2)], shapesReliable: false).Select(mode => mode.Name));
        Assert.Equal("m2 m1", Next(Bending(2, 2.1), Bending(1, 2.11)));
    }

    [Fact]
    public void A_new_mode_is_named_when_a_second_window_confirms_it()
    {
        Next(Bending(1, 2));
        Assert.Equal("m1", Next(Bending(1, 2), Bending(4, 7)));
        Assert.Equal("m1", Next(Bending(3, 1), Bending(1, 2)));
        Assert.Equal("m2 m1", Next(Bending(3, 1), Bending(1, 2)));
    }

    [Fact]
    public void A_mode_of_another_shape_does_not_take_a_missing_modes_name()
    {
        Next(Bending(1, 2));
        Assert.Equal("", Next(Bending(2, 2)));
        Assert.Equal("m1", Next(Bending(1, 2)));
    }

    private static Mode Bending(int halfWaves, double hz, int channels = 5) =>
        new(hz, 0.003 * hz, 0.01, 0.002, Enumerable.Range(1, channels).ToDictionary(c => $"a{c}", c => Math.Sin(halfWaves * Math.PI * c / 6)));

    private string Next(params Mode[] modes) => string.Join(' ', tracker.Update(window++ * StepS, modes).Select(mode => mode.Name));
}
