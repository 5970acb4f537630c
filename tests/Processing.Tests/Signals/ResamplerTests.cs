using BridgeMonitor.Processing.Signals;

namespace BridgeMonitor.Processing.Tests.Signals;

public class ResamplerTests
{
    [Theory]
    [InlineData(100, 100.013)]
    [InlineData(102.4, 100)]
    [InlineData(31.125, 100)]
    [InlineData(256, 20)]
    public void The_band_up_to_four_tenths_of_the_lower_rate_keeps_its_size_and_phase(double fromHz, double toHz)
    {
        foreach (var hz in new[] { 0.01, 0.2, 0.4 }.Select(share => share * Math.Min(fromHz, toHz)))
        {
            var resampled = Resampler.Resample(Sine(hz, fromHz), fromHz, toHz);

            Assert.InRange(Middle(resampled.Zip(Sine(hz, toHz), (found, truth) => found - truth)), 0, 1e-3);
        }
    }

    [Theory]
    [InlineData(200, 50, 30)]
    [InlineData(200, 50, 49)]
    [InlineData(256, 20, 101)]
    public void What_would_fold_into_that_band_is_80_dB_down(double fromHz, double toHz, double hz) =>
        Assert.InRange(Middle(Resampler.Resample(Sine(hz, fromHz), fromHz, toHz)), 0, 1e-4);

    [Fact]
    public void Gravity_comes_through_without_a_ripple_up_to_the_ends() =>
        Assert.All(Resampler.Resample([.. Enumerable.Repeat(9.81, 500)], 102.4, 100), x => Assert.Equal(9.81, x, 1e-12));

    [Fact]
    public void A_gap_widens_by_the_kernels_reach_and_no_more()
    {
        var samples = Sine(1, 100);
        samples[1000] = double.NaN;

        Assert.Equal(2 * Resampler.Reach, Resampler.Resample(samples, 100, 100.01).Count(double.IsNaN));
    }

    private static double[] Sine(double hz, double rateHz) => [.. Enumerable.Range(0, (int)(20 * rateHz)).Select(i => double.SinPi(2 * hz * i / rateHz))];

    private static double Middle(IEnumerable<double> samples) => samples.Skip(100).SkipLast(100).Max(Math.Abs);
}
