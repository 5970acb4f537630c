using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Tests.Signals.Alignment;
using CsCheck;

namespace BridgeMonitor.Processing.Tests.Seismic;

public sealed class EarthquakeTriggerTests
{
    private const double RateHz = 50;
    private const double OnsetS = 70;
    private static readonly EarthquakeSettings WithGround = new() { GroundChannels = ["s0.x", "s1.x"] };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Alerts_within_ten_seconds_and_keeps_what_came_before(bool groundIsNamed)
    {
        var stream = Shaken(Quiet(1), channels: 4);

        var signals = Signals(groundIsNamed ? WithGround : new(), [stream]);

        Assert.Equal(2, signals.Count);
        var (alert, record) = (signals[0].Finding!, signals[1].Record!);
        Assert.Equal(AlertKind.Earthquake, alert.Kind);
        Assert.InRange(alert.TimeS - stream.StartS, OnsetS, OnsetS + 10);
        Assert.InRange(record.StartS - stream.StartS, OnsetS - 33, OnsetS - 25);
        Assert.InRange(record.EndS - stream.StartS, OnsetS + 25, OnsetS + 60);
        var first = (int)Math.Round((record.StartS - stream.StartS) * RateHz);
        Assert.Equal(stream.Slice(first, record.Length).Samples, record.Samples);
        Assert.Equal(alert.Cause, EventAnalysis.Analyse(record, WithGround).ToFinding(WithGround).Cause);
    }

    [Fact]
    public void Packets_of_any_size_give_what_the_whole_gives()
    {
        var stream = Shaken(Quiet(2), channels: 4);
        var whole = Signals(WithGround, [stream]);

        Gen.Int[1, 700].Sample(
            size =>
            {
                var packets = Signals(WithGround, stream.InPackets(size));
                Assert.Equal(whole.Select(signal => (signal.StartS, signal.Finding?.TimeS, signal.Finding?.Message)),
                    packets.Select(signal => (signal.StartS, signal.Finding?.TimeS, signal.Finding?.Message)));
                Assert.Equal(whole[1].Record!.Samples, packets[1].Record!.Samples);
            },
            seed: "0000000000a1", iter: 12, threads: 1);
    }

    [Fact]
    public void Data_that_ends_in_the_shaking_still_gives_its_record()
    {
        var stream = Shaken(Quiet(3), channels: 4).Slice(0, (int)((OnsetS + 8) * RateHz));

        Assert.Equal(stream.EndS, Signals(WithGround, [stream])[1].Record!.EndS, 1e-4);
    }

    [Fact]
    public void One_sensor_cannot_outvote_the_rest() => Assert.Empty(Signals(WithGround, [Shaken(Quiet(4), channels: 1)]));

    [Fact]
    public void Knocks_and_jumps_of_offset_on_every_channel_are_no_earthquake()
    {
        var stream = Quiet(5);
        foreach (var row in stream.Samples)
        {
            row.AsSpan(3000, 10).Fill(20);
            System.Numerics.Tensors.TensorPrimitives.Add(row.AsSpan(5000), 3, row.AsSpan(5000));
        }

        Assert.Empty(Signals(WithGround, [stream]));
    }

    /// <summary>After a silent night, each lorry rings two modes of the deck a hundred times above the background.</summary>
    [Fact]
    public void Lorries_on_a_quiet_deck_are_no_earthquake()
    {
        var stream = Quiet(6, direction: "z");
        foreach (var (row, samples) in stream.Samples.Index())
        {
            for (var k = 3000; k < samples.Length; k++)
            {
                var sinceS = k % 1500 / RateHz;
                samples[k] += Math.Min(sinceS, 1) * Math.Exp(
                    -0.3 * sinceS) * (0.4 * Math.Sin(Math.Tau * 2.3 * sinceS) + 0.1 * (row - 1) * Math.Sin(Math.Tau * 6.1 * sinceS));
            }
        }

        Assert.Empty(Signals(new(), [stream]));
    }

    [Theory]
    [InlineData("synthetic/deck.csv", null)]
    [InlineData("synthetic/slab.csv", null)]
    [InlineData("synthetic/pier-ambient.csv", null)]
    [InlineData("synthetic/pier-forced.csv", null)]
    [InlineData("synthetic/loggers/a", null)]
    [InlineData("ambient/weimar-frame.csv", 256.0)]
    public void Ambient_recordings_are_no_earthquake(string path, double? rateHz) => Assert.Empty(Signals(new(), [Recordings.Load(path, rateHz)]));

    [Theory]
    [InlineData("nc73821036", true)]
    [InlineData("nc73821036", false)]
    [InlineData("nc73666231", true)]
    public void Recorded_earthquakes_trigger_once_before_ten_seconds_of_strong_motion(string name, bool groundIsNamed)
    {
        var record = Recordings.Load($"csmip/painter/{name}_ce89324p.zip");
        var strongFromS = EventAnalysis.Analyse(record.Select(["3"]), new()).Channels[0].StrongFromS;

        var signals = Signals(new() { GroundChannels = groundIsNamed ? ["1", "2", "3", "16", "17", "18", "19", "20"] : [] }, [record]);

        Assert.InRange(Assert.Single(signals, signal => signal.Finding is not null).Finding!.TimeS - record.StartS, strongFromS - 10, strongFromS + 10);
    }

    private static List<TriggerSignal> Signals(EarthquakeSettings settings, IEnumerable<SampleBlock> blocks)
    {
        var trigger = new EarthquakeTrigger(settings);
        return [.. blocks.SelectMany(trigger.Push).ToList(), .. trigger.Flush()];
    }

    private static SampleBlock Quiet(int seed, string direction = "x")
    {
        var random = new Random(seed);
        return new(
            [.. Enumerable.Range(0, 4).Select(i => new Channel($"s{i}.{direction}", Quantity.Acceleration) { Sensor = $"s{i}" })],
            Feeds.StartS + 0.14,
            RateHz,
            [.. Enumerable.Range(0, 4).Select(_ => Array.ConvertAll(RandomStructure.WhiteNoise((int)(150 * RateHz), random), sample => 0.003 * sample))]);
    }

    private static SampleBlock Shaken(SampleBlock stream, int channels)
    {
        var motion = EarthquakeSimulator.GroundMotion(new(7), RateHz, 40, peakAcceleration: 1, peakS: 4);
        foreach (var row in stream.Samples[..channels])
        {
            Processing.Numerics.Simd.AddScaled(row.AsSpan((int)(OnsetS * RateHz), motion.Length), 1, motion);
        }
        return stream;
    }
}
