using BridgeMonitor.Processing.Modal.Covariances;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Tests.Modal;

public class CovarianceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void The_fast_sums_equal_the_plain_ones_across_a_gap(int channels)
    {
        const int Lags = 12;
        var random = new Random(channels);
        var samples = Generate.LinearRangeMap(1, 1, channels, offset => Array.ConvertAll(RandomStructure.WhiteNoise(4000, random), value => value + 100 * offset));
        var time = new Timeline(4000, 1, [new(1010, 1100)], 200);
        var instants = time.Runs(Lags).SelectMany(run => Enumerable.Range(run.Start, run.Count)).ToList();
        var means = Array.ConvertAll(samples, channel => instants.Average(t => channel[t]));
        var stacked = DenseMatrix.Create(Lags * channels, instants.Count, (row, i) => samples[row % channels][instants[i] + row / channels] - means[row % channels]);

        var covariances = new LagCovariances(new(samples, time), Lags, new());
        var identity = DenseMatrix.CreateIdentity(channels);
        var plain = stacked.TransposeAndMultiply(stacked);
        Assert.InRange((covariances.Whole.Gram(identity, Lags) - plain).InfinityNorm(), 0, 1e-7);
        Assert.InRange((covariances.Blocks().Select(block => block.Gram(identity, Lags)).Aggregate((sum, part) => sum + part) - plain).InfinityNorm(), 0, 1e-7);
    }

    [Fact]
    public void Sums_too_large_to_keep_are_worked_out_again_alike()
    {
        const int Channels = 130, Lags = 16, Count = 150;
        var random = new Random(1);
        var samples = Generate.LinearRangeMap(1, 1, Channels, _ => RandomStructure.WhiteNoise(Count + Lags, random));
        var sums = new LagSums(samples, new(0, Count), Lags);
        var total = new double[Lags * Channels * Channels];

        sums.AddTo(total, new double[Channels], weight: 1);

        Assert.False(sums.IsKept);
        foreach (var (c, d, k) in new[] { (0, 0, 0), (129, 3, 15), (64, 129, 7) })
        {
            Assert.Equal(Enumerable.Range(0, Count).Sum(t => samples[c][t + k] * samples[d][t]), total[(d * Lags + k) * Channels + c], 1e-9);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Decimation_keeps_the_clean_band_on_time_and_lets_nothing_fold_into_it(int halvings)
    {
        var factor = 1 << halvings;
        for (var cycles = 0.013; cycles < factor / 2.0; cycles += 0.0371)
        {
            var output = Decimator.Apply(Generate.LinearRangeMap(0, 1, 601 * factor, t => Math.Cos(2 * Math.PI * cycles * t / factor)), halvings);
            if (Math.Abs(cycles - Math.Round(cycles)) <= Decimator.CleanFraction)
            {
                var errors = output.Select((value, t) => value - (cycles < 0.5 ? Math.Cos(2 * Math.PI * cycles * (t + (double)Decimator.Delay(halvings) / factor)) : 0));
                Assert.InRange(errors.Max(Math.Abs), 0, 1e-4);
            }
        }
    }
}
