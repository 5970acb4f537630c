using BridgeMonitor.Processing.Seismic.Measures;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>How strongly each support is driven at each sample, and how noisy each sensor is. Both are learned from the record.</summary>
/// <param name="Drive">The variance of w, by support and sample.</param>
/// <param name="Noise">The variance of each observation's noise.</param>
internal sealed record ShakingLevels(double[][] Drive, double[] Noise)
{
    /// <summary>The envelope of an earthquake changes over seconds.</summary>
    private const double EnvelopeS = 1.5;
    private const double FirstNoiseShare = 0.05;

    /// <summary>No model is exact, so no sensor is trusted beyond this share of its RMS.</summary>
    private const double LeastNoiseShare = 0.002;
    private const double LeastDriveShare = 1e-8;

    /// <summary>A first guess: the supports shake as the sensors do.</summary>
    public static ShakingLevels Guess(EventProblem problem) => Guess(problem, problem.RateHz / (Math.PI * ShakenSystem.TypicalHighCornerHz));

    /// <param name="gain">The variance of the drive over that of the sensors.</param>
    public static ShakingLevels Guess(EventProblem problem, double gain)
    {
        double[][] observations = [.. ShakenSystem.Observations(problem).Select(Series.Centred)];
        var power = Smoothed([.. Enumerable.Range(0, problem.Length).Select(k => observations.Average(row => row[k] * row[k]))], problem.RateHz);
        var least = 1e-4 * power.Max();
        return new(
            [.. problem.Measured.Select(_ => Array.ConvertAll(power, value => gain * (value + least)))],
            [.. observations.Select(row => Math.Pow(FirstNoiseShare * Series.Rms(row), 2))]);
    }

    /// <summary>MacKay's fixed-point update (1992), which unlike expectation-maximisation lets a variance fall quickly towards zero.</summary>
    public ShakingLevels Updated(EventProblem problem, SmoothedMotions smoothed)
    {
        var drive = Drive.Select((variances, j) =>
        {
            var found = Smoothed([.. variances.Zip(smoothed.DriveScores[j], (variance, score) => Math.Pow(variance * score, 2))], problem.RateHz);
            var seen = Smoothed([.. variances.Zip(smoothed.DriveInformation[j], (variance, information) => variance * information)], problem.RateHz);
            double[] updated = [.. variances.Select((variance, k) => seen[k] > 1e-12 ? Math.Clamp(found[k] / seen[k], variance / 30, variance * 30) : variance)];
            var least = LeastDriveShare * updated.Max();
            return Array.ConvertAll(updated, variance => Math.Max(variance, least));
        });
        var noise = ShakenSystem.Observations(problem).Select((row, i) =>
            Math.Max(Noise[i] * smoothed.NoiseRatios[i], Math.Pow(LeastNoiseShare * Series.Rms(Series.Centred(row)), 2)));
        return new([.. drive], [.. noise]);
    }

    private static double[] Smoothed(double[] values, double rateHz) => Series.Smoothed(values, Math.Max(5, (int)(EnvelopeS * rateHz / 2)));
}
