namespace BridgeMonitor.Processing.Baselines.Learning;

/// <summary>The weather of one window.</summary>
/// <param name="Bin">Its class of weather.</param>
internal sealed record Conditions(double Driver, int Bin, double[] Terms);

/// <summary>All that the features are regressed on: a constant, the basis, and straight lines in the other environment channels.</summary>
internal sealed class Weather
{
    private const double ConstantStd = 30;

    // In percent of frequency: per degree for a further thermometer, and per standard deviation for any other channel.
    private const double TemperatureStd = 0.05;
    private const double OtherStd = 0.2;
    private static readonly int[] Lags = [0, 5, 9];

    private readonly List<Covariate> covariates;

    /// <param name="channels">The environment channels to use, and whether each is a temperature.</param>
    public Weather(IReadOnlyList<Sample> samples, IReadOnlyList<string> modes, IReadOnlyDictionary<string, bool> channels, double marginC)
    {
        var temperatures = channels.Where(channel => channel.Value).Select(channel => channel.Key).ToList();
        Basis = temperatures.Count > 0 ? TemperatureBasis.Fit(samples, modes, temperatures, marginC) : (IWeatherBasis?)PrincipalCurve.Fit(samples, modes) ?? new NoWeather();
        covariates = [.. channels.Where(channel => channel.Key != Thermometer).Select(channel => Covariate.Of(samples, channel.Key, channel.Value))];
        PriorStd = [ConstantStd, .. Basis.PriorStd, .. covariates.SelectMany(covariate => Lags.Select(_ => covariate.PriorStd))];
    }

    public IWeatherBasis Basis { get; }

    public double[] PriorStd { get; }

    /// <summary>The channel that drives the basis, or null where no temperature is used.</summary>
    public string? Thermometer => (Basis as TemperatureBasis)?.Channel;

    /// <summary>Null where the window lacks something that is needed.</summary>
    public Conditions? Of(Sample sample) =>
        covariates.TrueForAll(covariate => sample.Weather.ContainsKey(covariate.Channel)) && Basis.Driver(sample) is { } driver ? At(sample, driver) : null;

    public Conditions At(Sample sample, double driver)
    {
        var terms = new double[PriorStd.Length];
        terms[0] = 1;
        Basis.WriteTerms(sample, driver, terms.AsSpan(1));
        var next = 1 + Basis.PriorStd.Count;
        foreach (var covariate in covariates)
        {
            foreach (var lag in Lags)
            {
                terms[next++] = sample.Weather[covariate.Channel][lag] - covariate.Centre;
            }
        }
        return new Conditions(driver, (int)Math.Floor(driver / Basis.BinWidth), terms);
    }

    private sealed record Covariate(string Channel, double Centre, double PriorStd)
    {
        public static Covariate Of(IReadOnlyList<Sample> samples, string channel, bool isTemperature)
        {
            var readings = samples.Where(sample => sample.Weather.ContainsKey(channel)).Select(sample => (double)sample.Weather[channel][0]).ToList();
            var centre = readings.Average();
            var spread = Math.Sqrt(readings.Average(reading => (reading - centre) * (reading - centre)));
            return new Covariate(channel, centre, isTemperature ? TemperatureStd : spread > 0 ? OtherStd / spread : 0);
        }
    }
}
