using System.Text.Json.Nodes;
using BridgeMonitor.Processing.Signals.Alignment;
using static BridgeMonitor.Processing.Tests.Signals.Alignment.Feeds;

namespace BridgeMonitor.Processing.Tests.Signals.Alignment;

public class LiveStreamTests
{
    private static readonly AlignmentOptions Minutes = Options(60, 60);

    [Fact]
    public void Late_packets_are_reordered_and_duplicates_dropped()
    {
        var random = new Random(1);
        var packets = Live("deck", 0, 200).ToList();
        var shuffled = packets.Concat(packets.Where((_, i) => i % 7 == 0)).OrderBy(packet => packet.StartS + 6 * random.NextDouble());
        var output = CollectedOutput.Of([.. shuffled, .. packets.Take(150).ArrivingAt(201)], Minutes);

        Assert.Equal([0, 60, 120], output.Starts);
        Assert.Equal(Block("deck", 0, 180).Samples[0], output.Windows.SelectMany(window => window.Data.Samples[0]));
    }

    [Theory]
    [InlineData(30.06, 0)]
    [InlineData(30.06, 0.01)]
    [InlineData(31.25, 0.01)]
    public void A_wrong_rate_and_jitter_are_resampled_away(double trueHz, double jitterS)
    {
        var random = new Random(2);
        var packets = Block("deck", 0, 640, trueHz).InPackets(32)
            .Select((packet, i) => packet with { RateHz = 31.25, StartS = packet.StartS + jitterS * (2 * random.NextDouble() - 1) + (i == 200 ? 0.3 : 0) })
            .Where((_, i) => i != 590);
        var output = CollectedOutput.Of(packets, new());

        var data = Assert.Single(output.Windows).Data;
        Assert.Equal((31.25, 18750), (data.RateHz, data.Length));
        Assert.InRange(Error(data, edge: 16), 0, jitterS > 0 ? 0.03 : 1e-3);
        Assert.All(output.Blocks.Skip(1), block => Assert.True(block.Continues));
        Assert.InRange(output.Blocks[300..500].Max(block => Error(block.Data)), 0, jitterS > 0 ? 0.3 : 1e-3);
    }

    [Fact]
    public void A_rate_that_wanders_is_followed()
    {
        static double TimeOf(int sample) => sample / 20.0 + 0.3 * Math.Sin(sample / 4000.0);
        var whole = Block("deck", 0, 620) with { Samples = [[.. Enumerable.Range(0, 12400).Select(i => Motion(TimeOf(i)))]] };
        var packets = whole.InPackets(20).Select((packet, i) => packet with { StartS = StartS + TimeOf(20 * i) });

        Assert.InRange(Error(Assert.Single(CollectedOutput.Of(packets, new()).Windows).Data, edge: 16), 0, 0.25);
    }

    [Fact]
    public void Sensors_sent_faster_than_real_time_join_though_one_is_far_ahead()
    {
        var (a, b) = (Live("a", 0, 600).ToList(), Live("b", 0, 600).ToList());
        var output = CollectedOutput.Of(a.Chunk(50).Zip(b.Chunk(50)).SelectMany(turn => turn.First.Concat(turn.Second)).ArrivingAt(1e6), Minutes);

        Assert.Equal(10, output.Windows.Count);
        Assert.All(output.Windows, window => Assert.True(Error(window.Data, 0) + Error(window.Data, 1) < 1e-5));
        Assert.Empty(output.Findings);
    }

    [Fact]
    public void A_backlog_within_the_wait_joins_and_is_no_wrong_clock()
    {
        var output = CollectedOutput.Of(ByArrival(Live("a", 0, 400), Live("b", 0, 100), Live("b", 100, 110).ArrivingAt(210), Live("b", 210, 190)), Minutes);

        Assert.Equal(6, output.Windows.Count);
        Assert.All(output.Windows, window => Assert.True(Error(window.Data, 1) < 1e-5));
        Assert.Empty(output.Findings);
    }

    [Fact]
    public void A_backlog_beyond_the_wait_gets_late_windows_and_its_sensor_joins_again()
    {
        var output = CollectedOutput.Of(ByArrival(Live("a", 0, 1200), Live("b", 0, 120), Live("b", 120, 780).ArrivingAt(900), Live("b", 900, 300)), Minutes);

        Assert.Equal(20, output.Windows.Count(window => !window.Late));
        Assert.InRange(output.Windows.Count(window => window.Late), 10, 13);
        Assert.All(output.Windows.TakeLast(4), window => Assert.Equal(2, window.Data.Channels.Count));
        Assert.All(output.Blocks.Where(block => block.Data.IndexOf("a.z") >= 0), block => Assert.Equal(TimelineKind.Live, block.Kind));
        Assert.Empty(output.Findings);
    }

    [Fact]
    public void A_silent_sensor_holds_windows_for_the_wait_and_aligned_blocks_for_seconds()
    {
        var (aligner, output) = (new Aligner(Minutes), new CollectedOutput());
        foreach (var packet in ByArrival(Live("a", 0, 600), Live("b", 0, 100)))
        {
            aligner.Push(packet, output);
            Assert.InRange(packet.EndS - (output.Blocks.LastOrDefault()?.Data.EndS ?? StartS), 0, 5);
            Assert.InRange(packet.EndS - (output.Windows.LastOrDefault()?.EndS ?? StartS), 0, packet.EndS < StartS + 250 ? 181 : 60);
        }
        Assert.Equal(10, output.Windows.Count);
    }

    [Fact]
    public void Ticks_release_a_waiting_window_and_report_that_all_is_silent()
    {
        var ticks = Enumerable.Range(7, 400).Select(i => Tick(10 * i));
        var output = CollectedOutput.Of(ByArrival(Live("a", 0, 60), Live("b", 0, 30), ticks, Live("a", 4100, 1)), Minutes);

        Assert.Single(output.Windows);
        Assert.Equal([("sensor-fault/no-data", true), ("sensor-fault/no-data", false)], output.Findings.Select(finding => (finding.Cause, finding.Active)));
    }

    [Fact]
    public void OpenEew_012_is_1816_seconds_behind_and_is_analysed_all_the_same()
    {
        var messages = System.IO.File.ReadLines(Repository.Recording("streams/openeew-012-35.jsonl")).Select(line => JsonNode.Parse(line)!);
        var packets = messages.Select(message =>
        {
            double[] z = [.. message["z"]!.AsArray().Select(value => (double)value!)];
            return Block("012", 0, 0, 31.25) with { StartS = (double)message["device_t"]! - (z.Length - 1) / 31.25, Samples = [z], ArrivalS = (double)message["cloud_t"]! };
        });
        var output = CollectedOutput.Of(packets.OrderBy(packet => packet.ArrivalS), Minutes);

        Assert.InRange(output.Windows.Count, 4, 5);
        Assert.All(output.Windows, window => Assert.DoesNotContain(double.NaN, window.Data.Samples[0]));
        Assert.Equal(1816, (double)Assert.Single(output.Findings).Evidence!["behind_s"]!, 2.0);
    }

    [Theory]
    [InlineData(-1816)]
    [InlineData(100)]
    [InlineData(11 * YearS)]
    public void A_sensor_with_a_wrong_clock_is_left_out_while_another_is_right(double aheadS)
    {
        var output = CollectedOutput.Of(ByArrival(Live("bad", 0, 600, aheadS), Live("good", 0, 600)), Options(120, 120));

        Assert.Equal([0, 120, 240, 360, 480], output.Starts);
        Assert.All(output.Windows, window => Assert.Equal("good.z", Assert.Single(window.Data.Channels).Id));
        Assert.Equal("sensor-fault/bad/clock", Assert.Single(output.Findings).Cause);
    }

    [Fact]
    public void One_packet_stamped_2037_costs_only_its_own_samples()
    {
        var packets = Live("deck", 0, 300).Select((packet, i) => i == 100 ? packet with { StartS = packet.StartS + 11 * YearS } : packet);
        var output = CollectedOutput.Of(packets, Minutes);

        Assert.Equal([0, 60, 120, 180, 240], output.Starts);
        Assert.Single(output.Blocks, block => block is { Kind: TimelineKind.Live, Continues: false });
        Assert.Contains("2036", Assert.Single(output.Warnings));
    }

    [Fact]
    public void The_only_sensor_stamping_2037_is_analysed_at_the_time_of_arrival()
    {
        var output = CollectedOutput.Of(Live("deck", 0, 180, 11 * YearS), Minutes);

        Assert.Equal([0.05, 60.05, 120.05], output.Starts);
    }

    [Fact]
    public void One_file_dated_2037_is_passed_over_with_a_warning()
    {
        var output = CollectedOutput.Of(new[] { File("a", 0, 60, false), File("a", 11.5 * YearS, 60), File("a", 60, 60) }.ArrivingAt(1000), Minutes);

        Assert.Equal([0, 60], output.Starts);
        Assert.Contains("2037", Assert.Single(output.Warnings));
    }

    [Theory]
    [InlineData(-86400)]
    [InlineData(86400)]
    public void A_step_in_the_gateways_clock_changes_no_window(double stepS)
    {
        var packets = ByArrival(Live("a", 0, 600), Live("b", 0, 600)).Select(p => p.StartS < StartS + 200 ? p : p with { ArrivalS = p.ArrivalS + stepS });
        var output = CollectedOutput.Of(packets, Minutes);

        Assert.Equal(10, output.Windows.Count);
        Assert.All(output.Windows, window => Assert.True(Error(window.Data, 0) + Error(window.Data, 1) < 1e-5));
    }

    [Theory]
    [InlineData(-30.3)]
    [InlineData(-500)]
    [InlineData(-86400)]
    public void The_only_sensor_goes_on_after_its_clock_is_set_back(double stepS)
    {
        var output = CollectedOutput.Of([.. Live("deck", 0, 600), .. Live("deck", 600, 400, stepS)], Minutes);

        Assert.InRange(output.Windows.Count, 15, 16);
        Assert.InRange(Math.Abs(output.Windows[^1].Data.Samples[0][100] - Motion(output.Windows[^1].StartS - StartS - stepS + 5)), 0, 1e-3);
        Assert.Equal(TimelineKind.Live, output.Blocks[^1].Kind);
    }

    [Fact]
    public void Cards_weeks_late_get_windows_at_their_own_time_and_temperature()
    {
        const double AgoS = -21 * 86400;
        SampleBlock[] blocks =
        [
            Reading("air", Quantity.Temperature, AgoS - 100, 3),
            Reading("air", Quantity.Temperature, 0, 15),
            .. Live("deck", 0, 90),
            File("card", AgoS, 120),
            .. Live("deck", 90, 90),
        ];
        var output = CollectedOutput.Of(blocks, Minutes);

        Assert.Equal([0, AgoS, AgoS + 60, 60, 120], output.Starts);
        Assert.Equal([15, 3, 3, 15, 15], output.Windows.Select(window => window.Environment["air"]));
        Assert.Single(output.Blocks, block => block is { Kind: TimelineKind.Live, Continues: false });
    }

    [Fact]
    public void Unknown_sensors_are_capped_and_named_ones_are_not()
    {
        var options = Minutes with { Health = new() { MaxSensors = 3 }, Sensors = [new() { Id = "s9" }] };
        var output = CollectedOutput.Of(ByArrival([.. Enumerable.Range(0, 50).Select(i => Live($"s{i}", 0, 60))]), options);

        Assert.Equal(["s0.z", "s1.z", "s2.z", "s9.z"], Assert.Single(output.Windows).Data.Channels.Select(channel => channel.Id));
        Assert.Equal(AlertKind.Gateway, Assert.Single(output.Findings).Kind);
    }
}
