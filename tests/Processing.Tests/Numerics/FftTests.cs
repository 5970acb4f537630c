using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Tests.Numerics;

public class FftTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(32)]
    [InlineData(64)]
    [InlineData(45)]
    public void A_transform_matches_the_defining_sum_and_is_undone(int size)
    {
        var x = Generate.Map(Generate.LinearRange(1, size), t => Math.Sin(t * t));
        var bins = Fft.Real(x, size);
        for (var k = 0; k < bins.Length; k++)
        {
            var sum = x.Select((value, t) => value * Complex.FromPolarCoordinates(1, -2 * Math.PI * k * t / size)).Aggregate(Complex.Add);
            Assert.Equal(0, (sum - bins[k]).Magnitude, 1e-11);
        }
        Assert.Equal(x, Fft.InverseReal(bins, size), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Interleaved_series_are_transformed_apart()
    {
        var x = Generate.Map(Generate.LinearRange(1, 16 * 5), t => Math.Sin(t * t));
        var (real, imaginary) = (x.ToArray(), new double[x.Length]);
        Fft.Forward(real, imaginary, series: 5);
        var alone = Fft.Real([.. x.Where((_, i) => i % 5 == 3)], 16);
        Assert.All(alone, (bin, k) => Assert.Equal(0, (bin - new Complex(real[5 * k + 3], imaginary[5 * k + 3])).Magnitude, 1e-12));
        Fft.Inverse(real, imaginary, series: 5);
        Assert.Equal(x, real, (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
