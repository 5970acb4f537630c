using BridgeMonitor.Acquisition.Formats;
using static BridgeMonitor.Acquisition.Tests.Formats.FileReading;
using static BridgeMonitor.Acquisition.Tests.Formats.MadeFiles;

namespace BridgeMonitor.Acquisition.Tests.Formats.Tables;

/// <summary>Tables with gaps, damage or two readings.</summary>
public class TableFaultTests
{
    private static string WithRow(int at, string line) => "time,a [m/s2]\n" + Lines(200, row => row == at ? line : $"{row / 100.0:F2},{Wave(row)}");

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("#N/A")]
    [InlineData("-9999")]
    public void A_missing_value_is_a_gap_and_never_a_number(string cell)
    {
        var values = Of(WithRow(150, $"1.50,{cell}")).Values("a");
        Assert.Equal(Enumerable.Range(0, 200).Select(row => row == 150 ? double.NaN : Wave(row)), values);
    }

    [Fact]
    public void Among_raw_counts_a_placeholder_is_a_value() => Assert.Equal([-9999, 8000, -12000], Of("time,a\n0,-9999\n1,8000\n2,-12000\n").Values("a"));

    [Theory]
    [InlineData("a,b\n1,1\n,\n3,3\n")]
    [InlineData("a\n1\n\n3\n\n")]
    public void Without_a_time_column_an_empty_row_keeps_its_place(string text) => Assert.Equal([0, 0.2], Of(text, new() { Rate = 10 }).Times("a"));

    [Theory]
    [InlineData(150, "1.50,oops", "line 152: 'oops' in column 'a' is not a number")]
    [InlineData(0, "0.00,oops", "line 2: 'oops' in column 'a' is not a number")]
    [InlineData(0, "#DIV/0!,0.5", "line 2: '#DIV/0!' in column 'time'")]
    [InlineData(150, "1.50,inf", "line 152: 'inf'")]
    [InlineData(150, "1.50,9.9E+37", "is too large")]
    [InlineData(150, "1.50,0,5", "line 152: has 3 cells")]
    [InlineData(150, ",0.5", "line 152: has values but no time")]
    [InlineData(150, "0.50,0.5", "line 152: time goes back")]
    [InlineData(150, "1.50,\"0,5\"", "does not have the decimal mark '.'")]
    public void A_bad_row_is_named(int row, string line, string message) => Assert.Contains(message, Refusal(WithRow(row, line)));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("time,a\n", "no rows of numbers")]
    [InlineData("a,b\n0.3,0.2\n0.1,0.4\n", "--rate")]
    [InlineData("time,a,a\n0,1,2\n1,1,2\n", "two columns are named 'a'")]
    [InlineData("time,a\n0,00,1,5\n0,01,1,6\n", "decimal commas")]
    [InlineData("time [samples],a\n0,1\n1,2\n", "'samples' is not a unit of time")]
    [InlineData("time,a\n01/02/2026 04:00,1\n01/02/2026 05:00,2\n", "--date-order")]
    [InlineData("time,a\n26-03-14 04:00,1\n26-03-14 05:00,2\n", "--date-order")]
    [InlineData("time,a\n1.77346E+09,1\n1.77346E+09,2\n1.77346E+09,3\n", "all have the same time")]
    [InlineData("time;a\n0;1.234\n1;2\n", "--decimal-mark")]
    [InlineData("{\n  \"a\": [\n    1,\n    2\n  ]\n}\n", "is JSON")]
    public void A_table_with_no_single_reading_is_refused_with_the_cause(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Fact]
    public void A_setting_or_a_later_day_settles_the_order_of_a_date()
    {
        const string Text = "time,a\n01/02/2026 04:00,1\n";
        Assert.Equal("2026-01-02T04:00:00Z", UtcTime.Format(Of(Text, new() { DateOrder = DateOrder.MonthFirst }).Blocks[0].StartS));
        Assert.Equal("2026-02-01T04:00:00Z", UtcTime.Format(Of(Text + "13/02/2026 04:00,1\n").Blocks[0].StartS));
    }

    [Fact]
    public void The_decimal_mark_is_not_guessed_from_a_start_of_whole_numbers()
    {
        static string Text(string late) => "time [ms];a\n" + Lines(200, row => $"{10 * row};{(row < 150 ? "0" : late)}");
        Assert.Equal(2.5, Of(Text("2.5")).Values("a")[^1]);
        Assert.Equal(2.5, Of(Text("2,5")).Values("a")[^1]);
        Assert.Contains("line 152: '2.009' could have a decimal mark or grouped thousands", Refusal(Text("2.009")));
        Assert.Equal(2.009, Of(Text("2.009"), new() { DecimalMark = DecimalMark.Point }).Values("a")[^1]);
    }

    [Theory]
    [InlineData("north", "south")]
    [InlineData("1", "2")]
    public void Sensors_that_take_turns_on_the_rows_are_not_mixed_into_one(string first, string second) =>
        Assert.Contains("a column of its own",
            Refusal("time,sensor,value [g]\n" + Lines(100, row => $"{row / 2 / 100.0},{(row % 2 == 0 ? first : second)},{Wave(row)}")));

    [Fact]
    public void A_column_of_weekdays_is_no_list_of_sensors() =>
        Assert.Equal(50, Of("time,weekday,a\n" + Lines(50, row => $"{86400 * row},{(DayOfWeek)(row % 7)},{Wave(row)}")).Values("a").Length);

    [Fact]
    public void Milliseconds_with_no_unit_draw_a_warning() => Assert.Contains("time [ms]", Assert.Single(Of("time,a [g]\n0,1\n10,2\n20,1\n").Warnings));

    [Theory]
    [InlineData("1.00")]
    [InlineData("1.00,1.23")]
    [InlineData("1.00,1.2345E-")]
    [InlineData("1.00,1.2345E-0")]
    public void A_last_line_that_was_cut_is_left_out(string last)
    {
        var table = Of("time,a\n" + Lines(100, row => $"{row / 100.0:F2},{1e-4 * Wave(row):0.0000E-00}") + last);
        Assert.Equal(100, table.Values("a").Length);
        Assert.Contains("cut short", Assert.Single(table.Warnings));
    }

    [Fact]
    public void A_large_last_value_with_no_line_end_is_kept() => Assert.Equal(900, Of(WithRow(199, "1.99,900").TrimEnd()).Values("a")[^1]);

    [Theory]
    [InlineData(256, "F3")]
    [InlineData(256, "G6")]
    [InlineData(128, "F2")]
    [InlineData(102.4, "F4")]
    public void Rounded_stamps_give_the_exact_rate_and_no_gaps(double rateHz, string format)
    {
        var summary = Of("time,a\n" + Lines(20_000, row => $"{(row / rateHz).ToString(format)},{row}")).Summary("a");
        Assert.Equal((rateHz, 0, 20_000), (summary.RateHz, summary.Gaps.Count, summary.Samples));
    }

    [Fact]
    public void Missing_rows_are_a_gap_and_not_a_lower_rate()
    {
        var summary = Of(Table(500) + TableRows(503, 500)).Summary("a");
        Assert.Equal((100, 1), (summary.RateHz, summary.Gaps.Count));
        Assert.Equal(0.03, summary.Gaps.TotalS, 1e-6);
    }

    [Fact]
    public void The_limits_on_lines_and_channels_hold()
    {
        static string Wide(int channels) => $"time,{string.Join(',', Enumerable.Range(1, channels).Select(channel => $"a{channel}"))}\n"
            + Lines(2, row => $"{row}{string.Concat(Enumerable.Repeat(",0.5", channels))}");
        Assert.Equal(FileLimits.Channels, Of(Wide(FileLimits.Channels)).Ids.Length);
        Assert.Contains("limit of 4096 channels", Refusal(Wide(FileLimits.Channels + 1)));
        Assert.Equal(100, Of(Lines(FileLimits.HeaderLines - 1, _ => "A title") + Table(100)).Values("a").Length);
        Assert.Contains("limit of 1000 lines", Refusal(Lines(2 * FileLimits.HeaderLines, _ => "A title") + Table(20)));
        Assert.Contains("line 22: is longer than the limit", Refusal(Table(20) + new string('1', FileLimits.LineBytes + 1)));
    }
}
