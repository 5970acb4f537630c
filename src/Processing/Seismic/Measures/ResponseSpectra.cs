using System.Runtime.CompilerServices;

namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>The peak response of an oscillator at each period.</summary>
/// <param name="Acceleration">Absolute, in m/s2.</param>
/// <param name="Displacement">Relative, in m.</param>
internal sealed record ChannelSpectrum(string Id, double[] Acceleration, double[] Displacement);

/// <summary>Elastic response spectra by the recurrence of Nigam and Jennings (1969), which is exact for an acceleration that is linear between samples.</summary>
internal sealed record ResponseSpectra(double DampingRatio, IReadOnlyList<double> PeriodsS, IReadOnlyList<ChannelSpectrum> Channels)
{
    private const double StandardDamping = 0.05;

    /// <summary>A peak that falls between steps is then missed by 1.2% at most.</summary>
    private const int StepsPerPeriod = 20;

    /// <summary>The periods of CSMIP's own spectra, from 0.04 to 10 s, as first, step and count in milliseconds.</summary>
    private static readonly (int First, int Step, int Count)[] PeriodRuns =
        [(40, 2, 5), (50, 5, 10), (100, 10, 10), (200, 20, 15), (500, 50, 10), (1000, 100, 10), (2000, 200, 15), (5000, 500, 11)];

    public static ResponseSpectra Of(SampleBlock accelerations)
    {
        double[] periodsS = [.. PeriodRuns
            .SelectMany(run => Enumerable.Range(0, run.Count).Select(i => (run.First + i * run.Step) / 1000.0))
            .Where(periodS => periodS * accelerations.RateHz >= 2)];
        var channels = accelerations.Channels.Zip(accelerations.Samples, (channel, samples) =>
        {
            var peaks = Array.ConvertAll(periodsS, periodS => Peaks(samples, accelerations.RateHz, periodS, StandardDamping));
            return new ChannelSpectrum(channel.Id, [.. peaks.Select(peak => peak.Acceleration)], [.. peaks.Select(peak => peak.Displacement)]);
        });
        return new(StandardDamping, periodsS, [.. channels]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Acceleration, double Displacement) Peaks(double[] ground, double rateHz, double periodS, double zeta)
    {
        var substeps = (int)Math.Ceiling(StepsPerPeriod / (periodS * rateHz));
        var dt = 1 / (rateHz * substeps);
        var w = 2 * Math.PI / periodS;
        var wd = w * Math.Sqrt(1 - zeta * zeta);
        var decay = Math.Exp(-zeta * w * dt);
        var (sin, cos) = Math.SinCos(wd * dt);
        var (a11, a12) = (decay * (cos + zeta * w / wd * sin), decay * sin / wd);
        var (a21, a22) = (-w * w * a12, decay * (cos - zeta * w / wd * sin));

        // Under a + s t, the particular solution is u = -(a + s t) / w^2 + 2 zeta s / w^3. The rest is free vibration.
        var (uFromLevel, vFromLevel) = ((a11 - 1) / (w * w), a21 / (w * w));
        var uFromSlope = (2 * zeta / w * (1 - a11) + a12 - dt) / (w * w);
        var vFromSlope = (a22 - 1 - 2 * zeta / w * a21) / (w * w);

        double u = 0, v = 0, peakU = 0, peakA = 0;
        for (var k = 1; k < ground.Length; k++)
        {
            var slope = (ground[k] - ground[k - 1]) * rateHz;
            for (var step = 0; step < substeps; step++)
            {
                var level = ground[k - 1] + slope * step * dt;
                (u, v) = (a11 * u + a12 * v + (uFromLevel * level + uFromSlope * slope), a21 * u + a22 * v + (vFromLevel * level + vFromSlope * slope));
                peakU = double.MaxNative(peakU, Math.Abs(u));
                peakA = double.MaxNative(peakA, Math.Abs(2 * zeta * w * v + w * w * u));
            }
        }
        return (peakA, peakU);
    }
}
