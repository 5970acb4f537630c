using BridgeMonitor.Processing.Signals.Alignment;
using static BridgeMonitor.Processing.Tests.Signals.Alignment.Feeds;

namespace BridgeMonitor.Processing.Tests.Signals.Alignment;

public class WindowingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(12000)]
    public void Exactly_one_window_of_old_samples_gives_it_at_once_and_bit_for_bit(int packet)
    {
        var whole = Block("deck", 0, 600);
        var output = CollectedOutput.Of(whole.InPackets(packet).ArrivingAt(YearS / 2), new());

        var window = Assert.Single(output.Windows);
        Assert.Equal(whole.Samples[0], window.Data.Samples[0]);
        Assert.Equal((StartS, StartS + 600), (window.StartS, window.EndS));
        Assert.Equal(whole.Samples[0], output.Blocks.SelectMany(block => block.Data.Samples[0]));
        Assert.Empty(output.Findings);
    }

    [Fact]
    public void A_remainder_is_not_analysed_even_at_a_flush()
    {
        var (aligner, output) = (new Aligner(Options(60, 20)), new CollectedOutput());
        aligner.Push(Block("deck", 0, 119.95), output);
        aligner.Flush(output);

        Assert.Equal([0, 20, 40], output.Starts);
        Assert.Equal(2399, output.Blocks.Sum(block => block.Data.Length));
        Assert.Single(output.Ended);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(500)]
    public void Windows_start_again_after_a_long_gap(double gapS)
    {
        var output = CollectedOutput.Of([.. Live("deck", 0, 100), .. Live("deck", 100.01 + gapS, 125)], Options(60, 60));

        Assert.Equal([0, 100.01 + gapS, 160.01 + gapS], output.Starts);
        Assert.All(output.Windows, window => Assert.True(Error(window.Data) < 1e-5 && !window.Late));
        Assert.Equal(2, output.Blocks.Count(block => !block.Continues));
        Assert.All(output.Blocks, block => Assert.Equal(TimelineKind.Live, block.Kind));
    }

    [Fact]
    public void A_short_gap_is_bridged_and_a_longer_one_is_marked()
    {
        var packets = Block("deck", 0, 80).InPackets(4).Where((_, i) => i is not (50 or (>= 100 and < 110)));
        var output = CollectedOutput.Of(packets, Options(60, 60));

        var samples = Assert.Single(output.Windows).Data.Samples[0];
        Assert.Equal(Enumerable.Range(400, 40), Enumerable.Range(0, samples.Length).Where(i => double.IsNaN(samples[i])));
        Assert.Equal(samples[199] + (samples[204] - samples[199]) / 5, samples[200], 1e-12);
        Assert.Equal(samples, output.Blocks.SelectMany(block => block.Data.Samples[0]).Take(1200));
    }

    [Fact]
    public void Each_hourly_file_gives_its_window_as_it_comes()
    {
        var (aligner, output) = (new Aligner(new()), new CollectedOutput());
        for (var hour = 0; hour < 12; hour++)
        {
            aligner.Push(File("deck", 3600 * hour, 600), output);
            Assert.Equal(hour + 1, output.Windows.Count);
        }
        Assert.Empty(output.Warnings);
        Assert.Single(aligner.Save().Timelines.Open);
    }

    [Fact]
    public void A_lone_short_file_is_analysed_whole_even_with_a_gap_in_it()
    {
        var file = File("deck", 0, 300);
        var output = CollectedOutput.Of([file.Slice(0, 2000), file.Slice(4000, 2000)], new());

        Assert.Equal(6000, Assert.Single(output.Windows).Data.Length);
    }

    [Fact]
    public void Short_files_that_follow_each_other_fill_whole_windows()
    {
        var files = Enumerable.Range(0, 7).Select(i => File("deck", 20 * i, 20, endsBatch: i == 6));
        var output = CollectedOutput.Of(files, Options(60, 60));

        Assert.Equal([0, 60], output.Starts);
    }

    [Fact]
    public void The_rest_of_a_long_file_after_a_gap_is_a_remainder()
    {
        var file = File("deck", 0, 200);
        var output = CollectedOutput.Of([file.Slice(0, 1400), file.Slice(3400, 600)], Options(60, 60));

        Assert.Equal([0], output.Starts);
    }

    [Fact]
    public void Files_of_several_loggers_join_though_they_are_read_one_after_another()
    {
        var output = CollectedOutput.Of([File("a", 0, 200, false), File("b", 1, 200, false), File("c", 2, 200)], Options(60, 60));

        Assert.Equal([3, 3, 3], output.Windows.Select(window => window.Data.Channels.Count));
    }

    [Fact]
    public void Tables_without_a_time_are_each_analysed()
    {
        SampleBlock Table(string name, bool last) => File("deck", 0, 30, last) with { File = new(name), TimeQuality = TimeQuality.Absent };

        Assert.Equal(2, CollectedOutput.Of([Table("one.csv", false), Table("two.csv", true)], Options(60, 60)).Windows.Count);
    }

    [Fact]
    public void A_file_that_repeats_analysed_times_gives_no_second_window()
    {
        var again = File("deck", 0, 120) with { File = new("copy.csv") };
        var output = CollectedOutput.Of([File("deck", 0, 120), File("deck", 3600, 60), again], Options(60, 60));

        Assert.Equal([0, 60, 3600], output.Starts);
        Assert.Contains("copy.csv", Assert.Single(output.Warnings));
    }

    [Fact]
    public void A_step_longer_than_the_window_holds_few_samples()
    {
        var (aligner, output) = (new Aligner(Options(20, 1000)), new CollectedOutput());
        foreach (var (index, packet) in Live("deck", 0, 1990).Index())
        {
            aligner.Push(packet with { Sequence = index + 1 }, output);
        }

        Assert.Equal([0, 1000], output.Starts);
        Assert.InRange(aligner.Save().ResumeFromSequence, 1850, 1990);
        Assert.Equal(1990 * 20, output.Blocks.Sum(block => block.Data.Length));
    }

    [Fact]
    public void The_environment_comes_from_columns_topics_and_slow_tables()
    {
        var file = File("deck", 7200, 60);
        double[] air = [.. Enumerable.Range(0, 1200).Select(i => i % 100 == 0 ? i / 100.0 : double.NaN)];
        SampleBlock[] blocks =
        [
            new([new("soil", Quantity.Temperature)], StartS, 1 / 3600.0, [[4, 5, 6, 7]]) { File = new("weather.csv"), EndsFile = true },
            Reading("stale", Quantity.Temperature, -20000, 1),
            Reading("steel", Quantity.Temperature, 7000, 11),
            file with { Channels = [.. file.Channels, new("air", Quantity.Temperature)], Samples = [file.Samples[0], air] },
        ];
        var window = Assert.Single(CollectedOutput.Of(blocks, Options(60, 60)).Windows);

        Assert.Equal(new Dictionary<string, double> { ["soil"] = 6, ["steel"] = 11, ["air"] = 5.5 }, window.Environment);
        Assert.Single(window.Data.Channels);
    }

    [Fact]
    public void A_low_battery_raises_a_finding_and_a_fresh_one_clears_it()
    {
        var readings = new[] { 4.1, 3.5, 3.6, 4.1 }.Select((volts, i) => Reading("a.battery", Quantity.Voltage, i, volts));
        var output = CollectedOutput.Of([.. readings, Reading("b.battery", Quantity.Voltage, 0, 1.45), Reading("b.battery_cutoff", Quantity.Voltage, 0, 1)], new());

        Assert.Equal([("sensor-fault/a.battery", true, 1.0), ("sensor-fault/a.battery", false, 3.0)], output.Findings.Select(f => (f.Cause, f.Active, f.TimeS - StartS)));
    }
}
