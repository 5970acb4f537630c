using static BridgeMonitor.Acquisition.Tests.Formats.FileReading;
using static BridgeMonitor.Acquisition.Tests.Formats.MadeFiles;

namespace BridgeMonitor.Acquisition.Tests.Formats.Gcdc;

public class GcdcTests
{
    private static IEnumerable<double> TrueTimes(int rows) => Enumerable.Range(0, rows).Select(row => StartS + row / 51.2);

    [Theory]
    [InlineData("x6-1a", "CCDC22010050884", "2012-11-26T15:17:57.7", 77, 40.93, 0.996, 0.001)]
    [InlineData("x16-ham", "CCDC2020122BF1D", "2021-05-19T01:35:4", 338, 25.09, 0.976, 0.005)]
    [InlineData("made-x2-2", "CCDC00000000002", "2024-05-01T09:00:00.16Z", 768, 64, 1, 0.002)]
    [InlineData("made-unpadded-microseconds", "CCDC00000000001", "2024-05-01T09:00:00.16Z", 1228, 102.4, 1, 0.002)]
    public void Each_reference_log_reads_right(string name, string serial, string start, int rows, double rateHz, double gravityG, double toleranceG)
    {
        var log = At(Repository.Recording($"gcdc/{name}.csv"));
        var axes = "xyz".Select(axis => log.Summary($"{serial}.{axis}")).ToList();
        Assert.All(axes, axis => Assert.Equal((rows, 0), (axis.Samples, axis.Gaps.Count)));
        Assert.StartsWith(start, UtcTime.Format(axes[0].StartS));
        Assert.Equal(rateHz, axes[0].RateHz!.Value, 0.01);
        // The X16 was turned by hand, so only its quietest second shows gravity.
        var span = name == "x16-ham" ? 25 : rows;
        var values = axes.ConvertAll(axis => log.Values(axis.Channel.Id));
        var quietest = Enumerable.Range(0, rows / span).Select(index => values.ConvertAll(axis => axis[(index * span)..((index + 1) * span)]))
            .MinBy(part => part.Sum(axis => axis.Average(value => value * value) - Math.Pow(axis.Average(), 2)))!;
        Assert.Equal(gravityG, Math.Sqrt(quietest.Sum(axis => Math.Pow(axis.Average() / G, 2))), toleranceG);
        Assert.Empty(log.Warnings);
    }

    [Fact]
    public void Four_cards_with_rollovers_give_twelve_channels_in_time_order()
    {
        var cards = At(Repository.Recording("synthetic/loggers"));
        var axes = cards.Summaries.FindAll(summary => summary.Channel.IsFast);
        Assert.Equal(12, axes.Count);
        Assert.All(axes, axis => Assert.Equal((2, 75_000), (axis.Files, axis.Samples)));
        Assert.Equal(cards.Blocks.Select(block => block.StartS).Order(), cards.Blocks.Select(block => block.StartS));
        Assert.All(cards.Warnings, warning => Assert.Contains("256000 counts per g", warning));
    }

    [Theory]
    [InlineData("padded")]
    [InlineData("unpadded")]
    [InlineData("trimmed")]
    [InlineData("Unix")]
    [InlineData("unpadded Unix")]
    public void Each_form_of_stamp_gives_the_true_times(string form)
    {
        string Stamp(double timeS) => (form.Contains("Unix") ? StartS + timeS : timeS) is var stampS && form.Contains("unpadded")
            ? $"{Math.Floor(stampS)}.{Math.Round(timeS % 1 * 1e6)}"
            : stampS.ToString(form == "trimmed" ? "0.######" : "F6");
        AssertClose(TrueTimes(10_000), Of(LogHeader() + LogRows(10_000, stamp: Stamp)).Times("CCDC1.z"), 5e-6);
    }

    [Theory]
    [InlineData("X2-5", 128_900, null, 128_000, "Gravity points to 128000")]
    [InlineData("X2-5", 40_000, null, 40_000, "no known scale")]
    [InlineData("X2-5", 40_000, 40_500, 40_500, null)]
    [InlineData("X16-1D", 1024, null, 2048, "gravity reads 0.50 g")]
    public void The_scale_comes_from_the_settings_the_header_or_gravity(string model, int gravity, int? setting, double countsPerG, string? warning)
    {
        var log = Of(LogHeader(model) + LogRows(300, gravity), new() { CountsPerG = setting });
        Assert.Equal(-gravity / countsPerG * G, log.Summary(".z").Mean!.Value, 1e-3);
        Assert.Equal(warning is null ? 0 : 1, log.Warnings.Count(said => said.Contains(warning ?? "")));
    }

    [Fact]
    public void The_time_zone_moves_the_loggers_clock_to_UTC() =>
        Assert.Equal(StartS + 7 * 3600, Of(LogHeader() + LogRows(100), new() { TimeZone = "America/Los_Angeles" }).Summary(".z").StartS);

    [Fact]
    public void A_deadband_leaves_gaps_and_not_a_lower_rate()
    {
        var summary = Of(LogHeader() + LogRows(1000, stamp: timeS => $"{timeS + 5 * Math.Floor(timeS / 4):F6}")).Summary(".z");
        Assert.Equal((51.2, 4), (summary.RateHz, summary.Gaps.Count));
    }

    [Fact]
    public void Logs_joined_end_to_end_keep_their_own_starts()
    {
        var log = Of(LogHeader() + LogRows(100) + LogHeader(start: "2026-03-14, 05:00:00.000") + LogRows(100));
        AssertClose([.. TrueTimes(100), .. TrueTimes(100).Select(timeS => timeS + 3600)], log.Times("CCDC1.x"), 2e-6);
        Assert.Contains("two loggers", Refusal(LogHeader() + LogRows(100) + LogHeader(serial: "CCDC2") + LogRows(100)));
    }

    [Fact]
    public void A_stop_on_a_low_battery_is_a_reading_of_zero_volts()
    {
        var log = Of(LogHeader() + LogRows(100) + "; 1.9 stopping logging: shutdown: low battery\n");
        Assert.Equal([4.1, 0], log.Values("CCDC1.battery"));
        Assert.Contains("low battery", Assert.Single(log.Warnings));
    }

    [Theory]
    [InlineData("1.953125,3,-2,-20")]
    [InlineData("1.953125,3")]
    [InlineData("\0\0\0\0\n\0\0\0\0")]
    public void What_a_power_cut_leaves_at_the_end_is_no_sample(string tail) => Assert.Equal(100, Of(LogHeader() + LogRows(100) + tail).Summary(".z").Samples);

    [Theory]
    [InlineData("1.953125,3,-2,-201.972656,4,-3,-2047\n")]
    [InlineData("1.953125,3,x,-2048\n")]
    public void A_damaged_row_is_named(string row) => Assert.Contains("line 107", Refusal(LogHeader() + LogRows(100) + row + "2.0,1,1,-2048\n"));

    [Fact]
    public void A_log_that_a_spreadsheet_saved_again_reads_the_same()
    {
        var original = LogHeader() + LogRows(100);
        var saved = original.Replace(',', ';').Replace('.', ',').Replace("\n", ";;\r\n");
        Assert.Equal(Of(original).Values("CCDC1.z"), Of(saved).Values("CCDC1.z"));
        AssertClose(TrueTimes(100), Of(saved).Times("CCDC1.z"), 2e-6);
    }

    [Fact]
    public void A_failed_self_test_is_passed_on() => Assert.Contains("self-test", Assert.Single(Of(LogHeader() + "MPU Fault\n" + LogRows(100)).Warnings));
}
