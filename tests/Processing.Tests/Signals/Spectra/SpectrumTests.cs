using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Signals.Spectra;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Tests.Signals.Spectra;

public class SpectrumTests
{
    [Fact]
    public void A_sines_density_integrates_to_its_mean_square_and_a_gap_is_left_out()
    {
        var samples = Generate.Sinusoidal(4096, samplingRate: 64, frequency: 8, amplitude: 3, mean: 10);
        samples[1000] = double.NaN;
        var spectrum = Welch.Power(samples, 64, 256);
        Assert.Equal(4.5, spectrum.Density.Sum() * spectrum.StepHz, 1e-9);
        Assert.Equal(8, Array.IndexOf(spectrum.Density, spectrum.Density.Max()) * spectrum.StepHz);
        Assert.Equal(29, spectrum.Segments);
    }

    [Fact]
    public void A_delay_shows_as_a_lagging_phase()
    {
        var (early, late) = (Generate.Sinusoidal(1024, 64, 8, 1), Generate.Sinusoidal(1024, 64, 8, 1, phase: -0.5));
        Assert.Equal(-0.5, Welch.Cross(early, late, 64, 256).Density[32].Phase, 1e-9);
    }

    [Fact]
    public void The_half_power_width_of_an_oscillators_peak_is_its_damping()
    {
        var density = Generate.LinearRangeMap(0, 1, 2000, bin => 1 / (Math.Pow(1 - Math.Pow(bin / 500, 2), 2) + Math.Pow(2 * 0.02 * bin / 500, 2)));
        var peak = Assert.Single(PeakPicking.Find(new(0.01, density, Segments: 1000)));
        Assert.Equal(5, peak.FrequencyHz, 0.005);
        Assert.Equal(0.02, peak.DampingRatio, 0.0002);
        Assert.True(peak.Resolved);
    }

    [Fact]
    public void The_scatter_of_a_broad_peak_does_not_make_it_look_narrow()
    {
        var structure = new RandomStructure([new(10, 0.03, [1])], RateHz: 50, DurationS: 600, Noise: 0.05);
        var dampings = Enumerable.Range(0, 10).Select(seed => PeakPicking.Find(Welch.Power(structure.Record(seed).Samples[0], 50, 2048))[0].DampingRatio);
        Assert.Equal(0.03, dampings.Average(), 0.003);
    }

    [Fact]
    public void White_noise_has_no_peaks() => Assert.Empty(PeakPicking.Find(Welch.Power(RandomStructure.WhiteNoise(30000, new Random(1)), 50, 1024)));

    [Fact]
    public void The_second_singular_value_shows_two_modes_under_one_peak()
    {
        var spectra = FrequencyDomainDecomposition.Of(RandomStructure.Deck(5, 25, 600, 2, 2.01, 6).Record(seed: 1), 0.5, 10);
        Assert.Equal([2, 6], spectra.Peaks.Select(peak => Math.Round(peak.FrequencyHz, 1)));
        Assert.InRange(SecondOverFirst(2), 0.2, 1);
        Assert.InRange(SecondOverFirst(6), 0, 0.01);

        double SecondOverFirst(double hz)
        {
            var bin = Array.FindIndex(spectra.FrequenciesHz, at => at >= hz);
            return spectra.SingularValues[1][bin] / spectra.SingularValues[0][bin];
        }
    }
}
