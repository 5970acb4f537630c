using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;

namespace BridgeMonitor.Host.Demo;

/// <summary>
/// The demo's source: the last five days and today as ten-minute records, one an hour. From the present on it streams in real time.
/// The pipeline is told nothing of the loss.
/// </summary>
/// <param name="withEarthquake">Also shake the bridge on the first day.</param>
internal sealed class DemoBridge(SiteSettings site, bool withEarthquake, TimeProvider clock) : ISource
{
    public const string Weakened = "k_middle";
    public const double Loss = 0.15;
    public const int LearningHours = 72;
    public const int LossHour = 96;
    public const double RecordS = 600;
    private const string Ground = "ground";
    private const int Days = 5;
    private const int EarthquakeHour = 6;
    private const double HourS = 3600;
    private const double DayS = 24 * HourS;
    private const double RateHz = 20;
    private static readonly TimeSpan HourTakes = TimeSpan.FromMilliseconds(100);

    public string Name => "simulated bridge";

    public bool IsOpen => true;

    public string? Problem => null;

    /// <summary>A midnight, so that the weather, the traffic and the result are the same at any time of day.</summary>
    public double StartS { get; } = (Math.Floor(clock.NowS() / DayS) - Days) * DayS;

    public double LossAtS => StartS + LossHour * HourS;

    /// <summary>The demo's own bridge and analysis, with the outputs that the user's settings give.</summary>
    public static SiteSettings Settings(SiteSettings outputs) => new()
    {
        Site = "demo",
        Model = BuiltInBridge.Settings with
        {
            Points = new Dictionary<string, BeamPlaceSettings> { ["n3"] = new() { Node = 3, Quantity = PlaceQuantity.Displacement } },
        },
        Footbridge = new() { Vertical = [.. BuiltInBridge.Settings.Sensors.Keys] },
        Earthquake = new()
        {
            // The lowest modes lie too close together, and make too few cycles, to be followed through a record of one minute.
            Modes = [new() { Name = "m5", Inputs = [Ground], Outputs = ["n7"], MinFrequency = 1.1, MaxFrequency = 1.6 }],
            Drifts = [new() { Name = "middle support", Top = "n7", Bottom = Ground }],
        },
        Window = new() { Length = RecordS, Step = RecordS },
        Baseline = new() { Windows = LearningHours },
        Http = outputs.Http,
        Influxdb = outputs.Influxdb,
        Alerts = outputs.AlertsWithBroker,
    };

    public async Task RunAsync(ISampleSink sink, CancellationToken stop)
    {
        var model = site.BuildModel()!;
        var campaign = new Campaign(model, new Scenario
        {
            RateHz = RateHz,
            StartS = StartS,
            TemperatureSwingC = 14,
            TrafficSwing = 4,
            Losses = new Dictionary<int, double> { [model.Parameters.Select(parameter => parameter.Name).ToList().IndexOf(Weakened)] = Loss },
            LossAtS = LossHour * HourS,
        });

        using var pace = new PeriodicTimer(HourTakes, clock);
        for (var hour = 0; StartS + hour * HourS + RecordS <= clock.NowS() && await pace.WaitForNextTickAsync(stop); hour++)
        {
            var blocks = campaign.Record(hour * HourS, RecordS).ToList();
            var file = new FileOrigin($"simulated hour {hour + 1}");
            for (var i = 0; i < blocks.Count; i++)
            {
                var isLast = i == blocks.Count - 1;
                _ = await sink.WriteAsync(blocks[i] with { File = file, EndsFile = isLast, EndsBatch = isLast }, stop);
            }
            if (withEarthquake && hour == EarthquakeHour)
            {
                _ = await sink.WriteAsync(Earthquake(model, StartS + (hour + 0.5) * HourS), stop);
            }
        }

        pace.Period = TimeSpan.FromSeconds(1);
        for (var offsetS = Math.Floor(clock.NowS() - StartS); await pace.WaitForNextTickAsync(stop);)
        {
            for (; StartS + offsetS + 1 <= clock.NowS(); offsetS++)
            {
                _ = await sink.WriteAsync(campaign.Record(offsetS, 1).Single(), stop);
            }
        }
    }

    private static SampleBlock Earthquake(StructuralModel model, double startS)
    {
        const double EventRateHz = 50, DurationS = 60, PeakMs2 = 1;
        var random = new Random(1);
        var shock = EarthquakeSimulator.GroundMotion(random, EventRateHz, DurationS, PeakMs2);
        // The weak shaking that follows a real shock is what its softening is measured against.
        var coda = EarthquakeSimulator.GroundMotion(random, EventRateHz, DurationS, 0.07 * PeakMs2, peakS: DurationS / 2);
        double[] motion = [.. shock.Zip(coda, (strong, weak) => strong + weak)];
        var response = EarthquakeSimulator.LinearResponse(model, model.StartValues(), [.. BuiltInBridge.Settings.Supports.Select(_ => motion)], EventRateHz);
        var record = EarthquakeSimulator.Recorded(random, [.. model.Sensors.Select(sensor => sensor.Name), Ground], [.. response, motion], EventRateHz);
        return record with
        {
            Channels = [.. record.Channels.SkipLast(1), record.Channels[^1] with { Location = "free field" }],
            StartS = startS,
            File = new("simulated earthquake", IsEarthquake: true),
            EndsFile = true,
        };
    }
}
