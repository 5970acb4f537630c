namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>
/// Weather as the deck feels it: one temperature channel, lagged, in a broken line that may bend gently when warm and sharply
/// near frost, where the surfacing stiffens.
/// </summary>
internal sealed class TemperatureBasis : IWeatherBasis
{
    private const double FrostC = 1;
    private const double WellFrozenC = -3;
    private const double FrostMarginC = 0.5;
    private const int MostSearchSamples = 1500;

    // Priors are in percent of frequency per degree.
    private const double SlopeStd = 0.3;
    private const double NextLagStd = 0.1;
    private const double OtherLagStd = 0.03;
    private const double FrostLagStd = 0.7;
    private const double WarmBendStd = 0.02;
    private static readonly int[] OtherLags = [0, 3, 6, 9, 11];
    private static readonly double[] WarmKnotsC = [5, 10, 15, 20, 25, 30, 35, 40];
    private static readonly (double KnotC, double Std)[] FrostKnots =
        [(4, 0.1), (3, 0.2), (2, 0.5), (1, 0.7), (0, 1), (-1, 0.5), (-2, 0.4), (-4, 0.3), (-7, 0.3), (-11, 0.3), (-16, 0.3)];

    private readonly int lag;
    private readonly double centreC;
    private readonly double marginC;

    private TemperatureBasis(string channel, int lag, double centreC, double marginC)
    {
        Channel = channel;
        this.lag = lag;
        this.centreC = centreC;
        this.marginC = marginC;
    }

    public string Channel { get; }

    public double LagH => ThermalLags.LagsH[lag];

    public IReadOnlyList<double> PriorStd { get; } =
    [
        SlopeStd, NextLagStd, FrostLagStd, NextLagStd, FrostLagStd,
        .. OtherLags.Select(_ => OtherLagStd), .. WarmKnotsC.Select(_ => WarmBendStd), .. FrostKnots.Select(knot => knot.Std),
    ];

    public double BinWidth => 2;

    /// <summary>Picks the channel and the lag that leave the least scatter in the frequencies.</summary>
    public static TemperatureBasis Fit(IReadOnlyList<Sample> samples, IReadOnlyList<string> modes, IReadOnlyList<string> channels, double marginC)
    {
        // An odd stride visits every hour of the day.
        var stride = samples.Count / MostSearchSamples * 2 / 3 * 2 + 1;
        var some = samples.Where((_, index) => index % stride == 0).ToList();
        var (channel, lag) = channels
            .SelectMany(id => Enumerable.Range(0, ThermalLags.LagsH.Count).Select(k => (Channel: id, Lag: k)))
            .MinBy(choice => Scatter(some, modes, choice.Channel, choice.Lag));
        var centreC = Robust.Median(samples.Select(sample => sample.Weather.TryGetValue(channel, out var lagged) ? lagged[lag] : double.NaN));
        return new TemperatureBasis(channel, lag, centreC, marginC);
    }

    public double? Driver(Sample sample) => sample.Weather.TryGetValue(Channel, out var lagged) ? lagged[lag] : null;

    public void WriteTerms(Sample sample, double driver, Span<double> terms)
    {
        var lagged = sample.Weather[Channel];
        var next = 0;
        terms[next++] = driver - centreC;
        foreach (var neighbour in (ReadOnlySpan<int>)[Math.Max(lag - 1, 0), Math.Min(lag + 1, lagged.Length - 1)])
        {
            terms[next++] = lagged[neighbour] - driver;
            terms[next++] = Below(FrostC, lagged[neighbour]) - Below(FrostC, driver);
        }
        foreach (var other in OtherLags)
        {
            terms[next++] = lagged[other] - driver;
        }
        foreach (var knotC in WarmKnotsC)
        {
            terms[next++] = knotC < centreC ? Below(knotC, driver) : Below(driver, knotC);
        }
        foreach (var (knotC, _) in FrostKnots)
        {
            terms[next++] = Below(knotC, driver);
        }
    }

    public string? WhyOutside(double driver, Interval seen)
    {
        var newFrost = driver < FrostC && seen.Low > WellFrozenC && driver < seen.Low - FrostMarginC;
        return newFrost || driver < seen.Low - marginC || driver > seen.High + marginC
            ? $"{(newFrost ? "Frost: the" : "The")} temperature ({Channel}, lagged) is {driver:0.0} °C, and the baseline has seen {seen.Low:0.0} to {seen.High:0.0} °C"
            : null;
    }

    private static double Below(double knotC, double temperatureC) => Math.Max(knotC - temperatureC, 0);

    private static double Scatter(List<Sample> samples, IReadOnlyList<string> modes, string channel, int lag)
    {
        var rows = samples.Where(sample => sample.Weather.ContainsKey(channel)).ToList();
        var terms = rows.Select(row => row.Weather[channel][lag]).Select(t => new[] { 1, t, Below(2, t), Below(0, t), Below(-2, t) }).ToList();
        var scatter = 0.0;
        foreach (var mode in modes)
        {
            var values = rows.Select(row => row.Modes.TryGetValue(mode, out var value) ? value : double.NaN).ToArray();
            if (values.Any(double.IsFinite))
            {
                // The mean size of the residuals feels a misfit in the few frosty windows, which their median would not.
                var fit = new RobustRegression(terms, values, [100, SlopeStd, 1, 1, 1], iterations: 3);
                scatter += Math.Log(fit.Residuals.Where(double.IsFinite).Average(residual => Math.Min(Math.Abs(residual), 6 * fit.Scale)) + 1e-9);
            }
        }
        return scatter;
    }
}
