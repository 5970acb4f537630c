using BridgeMonitor.Processing.Signals.Filters;

namespace BridgeMonitor.Processing.Tests.Signals;

public class FilterTests
{
    private const double RateHz = 100;

    [Theory]
    [InlineData(1, 5, false)]
    [InlineData(4, 10, false)]
    [InlineData(5, 20, false)]
    [InlineData(2, 5, true)]
    [InlineData(3, 10, true)]
    [InlineData(8, 20, true)]
    public void The_gain_is_Butterworths(int order, double hz, bool highPass)
    {
        var samples = Sine(hz);
        new IirFilter(highPass ? Butterworth.HighPass(order, 10, RateHz) : Butterworth.LowPass(order, 10, RateHz)).Process(samples, samples);

        var ratio = double.TanPi(hz / RateHz) / double.TanPi(10 / RateHz);
        Assert.Equal(1 / Math.Sqrt(1 + Math.Pow(ratio, (highPass ? -2 : 2) * order)), Math.Sqrt(2 * samples[1000..].Average(x => x * x)), 1e-9);
    }

    [Fact]
    public void Packets_of_any_size_give_the_whole()
    {
        var (random, sections) = (new Random(1), Butterworth.BandPass(4, 0.5, 20, RateHz));
        var samples = RandomStructure.WhiteNoise(2000, random);
        samples[700] = double.NaN;
        var (whole, pieces, filter) = (new double[samples.Length], new double[samples.Length], new IirFilter(sections));
        new IirFilter(sections).Process(samples, whole);
        for (var first = 0; first < samples.Length;)
        {
            var end = Math.Min(samples.Length, first + random.Next(40));
            filter.Process(samples.AsSpan(first..end), pieces.AsSpan(first..end));
            first = end;
        }

        Assert.Equal(whole, pieces);
        Assert.Single(whole, double.IsNaN);
    }

    [Fact]
    public void Gravity_gives_no_transient_at_the_start_or_after_a_gap()
    {
        double[] samples = [.. Enumerable.Repeat(9.81, 50), double.NaN, .. Enumerable.Repeat(-9.81, 50)];
        new IirFilter(Butterworth.HighPass(4, 0.1, RateHz)).Process(samples, samples);

        Assert.All(samples.Where(double.IsFinite), x => Assert.Equal(0, x, 1e-9));
    }

    [Fact]
    public void Filtering_both_ways_keeps_the_phase_in_the_band_and_the_gaps()
    {
        var wanted = Sine(3);
        var samples = wanted.Zip(Sine(40), (low, high) => 9.81 + low + high).ToArray();
        samples[1900] = double.NaN;
        var filtered = ZeroPhase.BandPass(samples, RateHz, 0.5, 15);

        Assert.All(Enumerable.Range(700, 500), i => Assert.Equal(wanted[i], filtered[i], 1e-3));
        Assert.Equal(1900, Assert.Single(filtered.Index(), sample => double.IsNaN(sample.Item)).Index);
    }

    private static double[] Sine(double hz) => [.. Enumerable.Range(0, 2000).Select(i => double.SinPi(2 * hz * i / RateHz))];
}
