using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Processing.Tests.Signals.Health;

/// <summary>A simulated deck that gives one window an hour to a <see cref="SensorHealth"/>, which is restarted from its saved state each time.</summary>
internal sealed class WatchedSite(int channels = 5, HealthSettings? settings = null)
{
    public const double RmsMs2 = 0.01;
    public const double NoiseMs2 = 0.02 * RmsMs2;

    private readonly Random random = new(channels);

    public RandomStructure Structure { get; set; } = RandomStructure.Deck(channels, 20, 600, 1.1, 2.7, 4.3, 6.4) with { Noise = 0 };

    public Func<int, Channel> ChannelAt { get; set; } = row => new($"a{row + 1}", Quantity.Acceleration);

    public int Hour { get; set; }

    public SensorHealthState? State { get; private set; }

    public List<Finding> Findings { get; } = [];

    public double[] Noise(int length, double rms) => Array.ConvertAll(RandomStructure.WhiteNoise(length, random), value => rms * value);

    /// <summary>Left out, the traffic varies fourfold from hour to hour. The sensors' noise does not.</summary>
    public SampleBlock Next(double? traffic = null)
    {
        var level = RmsMs2 * (traffic ?? Math.Pow(4, random.NextDouble() - 0.5));
        var record = Structure.Record(++Hour);
        return record with
        {
            Channels = [.. record.Channels.Select((_, row) => ChannelAt(row))],
            StartS = 3600.0 * Hour,
            Samples = [.. record.Samples.Select(row => row.Zip(Noise(row.Length, NoiseMs2), (motion, noise) => level * motion + noise).ToArray())],
        };
    }

    public HealthReport Assess(SampleBlock data, bool late = false)
    {
        var health = new SensorHealth(settings ?? new(), State);
        var report = health.Assess(new(data) { Late = late });
        State = Json.Read<SensorHealthState>(Json.Write(health.Save()));
        Findings.AddRange(report.Findings);
        return report;
    }

    public void SetBack(int hour)
    {
        var health = new SensorHealth(settings ?? new(), State);
        health.SetBack(3600.0 * hour);
        (State, Hour) = (health.Save(), hour);
    }

    public List<HealthReport> Run(int windows, Func<SampleBlock, SampleBlock>? change = null, double? traffic = null) =>
        [.. Enumerable.Range(0, windows).Select(_ => Assess((change ?? (data => data))(Next(traffic))))];

    public static SampleBlock With(SampleBlock data, int row, Func<double, int, double> change) =>
        data with { Samples = [.. data.Samples.Select((samples, r) => r == row ? [.. samples.Select(change)] : samples)] };

    public static SampleBlock WithAll(SampleBlock data, Func<double, int, double> change) =>
        data with { Samples = [.. data.Samples.Select(samples => samples.Select(change).ToArray())] };
}
