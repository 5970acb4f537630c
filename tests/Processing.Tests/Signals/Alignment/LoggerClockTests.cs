using System.Text.Json.Nodes;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Processing.Tests.Signals.Alignment;

public class LoggerClockTests
{
    private static readonly double TruthAtS = UtcTime.ToSeconds(new(2020, 9, 3, 13, 10, 0, TimeSpan.Zero));

    private static JsonNode Truth => JsonNode.Parse(File.ReadAllText(Repository.Recording("synthetic/truth.json")))!["loggers"]!;

    [Fact]
    public void Every_window_of_the_four_loggers_is_in_phase()
    {
        var output = CollectedOutput.Of(Recordings.Blocks("synthetic/loggers"), new() { Window = new() { Step = 300 } });

        Assert.Equal(7, output.Windows.Count);
        Assert.All(output.Windows, window => Assert.True(window.ShapesReliable && window.Data.Channels.Count == 12));
        Assert.All(output.Windows, window => AssertClocks(window.Clocks));
        Assert.Equal(21, output.Points.Count(point => point.Measurement == "clock"));
        Assert.Empty(output.Warnings);
        Assert.Empty(output.Findings);
    }

    [Theory]
    [InlineData(1, 2, 4.0, 50)]
    [InlineData(2, 3, 0.05, 100)]
    [InlineData(3, 7, 2.0, 100)]
    public void Other_loggers_offsets_and_drifts_are_found(int seed, int loggers, double mostOffsetS, double mostDriftPpm)
    {
        var site = new SimulatedLoggers(seed, loggers, mostOffsetS, mostDriftPpm, durationS: 1200);
        var clocks = Recording.Align(site.Files, new(), Assert.Fail).Clocks;

        Assert.Equal(loggers - 1, clocks.Count);
        Assert.All(clocks, clock => Assert.InRange(site.Error(clock).OffsetS, -0.02, 0.02));
        Assert.All(clocks, clock => Assert.InRange(site.Error(clock).DriftPpm / clock.DriftStdPpm, -4, 4));
    }

    [Fact]
    public void Loggers_that_share_no_motion_have_unreliable_shapes()
    {
        var warnings = new List<string>();
        var recording = Recording.Align([Noise("a", 0, 1), Noise("b", 0.013, 2)], new(), warnings.Add);

        Assert.False(recording.ShapesReliable);
        Assert.Contains("clocks of a, b could not", Assert.Single(warnings));
    }

    [Fact]
    public void Sensors_that_are_in_phase_pass_through_untouched()
    {
        var deck = Recordings.Load("synthetic/deck.csv");
        var sensors = Enumerable.Range(0, 4).Select(i => deck with { Channels = [deck.Channels[4 * i] with { Sensor = $"s{i}" }], Samples = [deck.Samples[4 * i]] }).ToList();
        var recording = Recording.Align(sensors, new(), Assert.Fail);

        Assert.True(recording.ShapesReliable);
        Assert.Equal(sensors.Select(sensor => sensor.Samples[0]), recording.Data.Samples);
    }

    [Fact]
    public void An_offset_beyond_the_search_is_reported_as_unreliable_and_not_guessed()
    {
        var blocks = Recordings.Blocks("synthetic/loggers").Select(block => block.Channels[0].Sensor.EndsWith('C') ? block with { StartS = block.StartS + 9 } : block).ToList();

        Assert.False(Recording.Align(blocks, new(), _ => { }).ShapesReliable);
        Assert.True(Recording.Align(blocks, new() { Clock = new() { MaxOffset = 12 } }, _ => { }).ShapesReliable);
    }

    private static SampleBlock Noise(string sensor, double fromS, int seed)
    {
        var random = new Random(seed);
        return Feeds.Block(sensor, fromS, 0) with { Samples = [[.. Enumerable.Range(0, 12000).Select(_ => random.NextDouble())]] };
    }

    private static void AssertClocks(IReadOnlyList<ClockOffset> clocks)
    {
        Assert.Equal(3, clocks.Count);
        foreach (var (index, clock) in clocks.Index())
        {
            var driftPpm = (double)Truth["clock_fast_ppm"]![index + 1]!;
            var errorS = clock.OffsetS - (double)Truth["clock_ahead_s"]![index + 1]! - driftPpm * 1e-6 * (clock.TimeS - TruthAtS);
            Assert.InRange(errorS, -0.02, 0.02);
            Assert.InRange(clock.DriftPpm - driftPpm, -4 * clock.DriftStdPpm, 4 * clock.DriftStdPpm);
        }
    }
}
