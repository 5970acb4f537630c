namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>Describes the weather of a window by one number, the driver, and by the terms on which the features are regressed.</summary>
internal interface IWeatherBasis
{
    /// <summary>The prior standard deviation of each term's coefficient, for a frequency in percent.</summary>
    IReadOnlyList<double> PriorStd { get; }

    /// <summary>The width of one class of weather, in the driver's unit.</summary>
    double BinWidth { get; }

    /// <summary>Null where the window does not tell.</summary>
    double? Driver(Sample sample);

    void WriteTerms(Sample sample, double driver, Span<double> terms);

    /// <summary>Why a window cannot be judged by a baseline that has seen the range given, or null if it can.</summary>
    string? WhyOutside(double driver, Interval seen);
}

internal readonly record struct Interval(double Low, double High)
{
    public double Width => High - Low;

    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>The range of the values without the given fraction at each end.</summary>
    public static Interval Of(IReadOnlyCollection<double> values, double trimmed) => new(Robust.Quantile(values, trimmed), Robust.Quantile(values, 1 - trimmed));
}

/// <summary>For a bridge with no thermometer whose frequencies show no common weather either.</summary>
internal sealed class NoWeather : IWeatherBasis
{
    public IReadOnlyList<double> PriorStd => [];

    public double BinWidth => 1;

    public double? Driver(Sample sample) => 0;

    public void WriteTerms(Sample sample, double driver, Span<double> terms)
    {
    }

    public string? WhyOutside(double driver, Interval seen) => null;
}
