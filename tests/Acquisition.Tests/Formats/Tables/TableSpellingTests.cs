using System.Text;
using BridgeMonitor.Acquisition.Formats;
using static BridgeMonitor.Acquisition.Tests.Formats.FileReading;
using static BridgeMonitor.Acquisition.Tests.Formats.MadeFiles;

namespace BridgeMonitor.Acquisition.Tests.Formats.Tables;

/// <summary>One table, saved in the ways that people and programs save it, always gives the same samples.</summary>
public class TableSpellingTests
{
    private const int Rows = 100;
    private const string Headings = "time [s],deck [mg],air [°C]\n";
    private static readonly string Body = Lines(Rows, row => $"{row / 100.0:F2},{1500 * Wave(row):F2},12.5");
    private static readonly string Clean = Headings + Body;

    private static readonly Dictionary<string, string> Spellings = new()
    {
        ["clean"] = Clean,
        ["Windows line ends"] = Clean.Replace("\n", "\r\n"),
        ["old Mac line ends"] = Clean.Replace('\n', '\r'),
        ["no last line end"] = Clean.TrimEnd(),
        ["DOS padding"] = Clean + "\x1a\x1a",
        ["semicolons"] = Clean.Replace(',', ';'),
        ["decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = Clean.Replace(',', '\t').Replace('.', ','),
        ["bars"] = Clean.Replace(",", " | "),
        ["spaces"] = Clean.Replace(",", "   "),
        ["separator line"] = "sep=;\n" + Clean.Replace(',', ';'),
        ["quotes"] = "\"" + Clean.Replace(",", "\",\"").Replace("\n", "\"\n\"")[..^1],
        ["quoted decimal commas"] = "\"" + Clean.Replace(",", "\",\"").Replace('.', ',').Replace("\n", "\"\n\"")[..^1],
        ["grouped thousands"] = Headings + Lines(Rows, row => $"{row / 100.0:F2},\"{1500 * Wave(row):N2}\",12.5"),
        ["exponents"] = Headings + Lines(Rows, row => $"{row / 100.0:E3},{1500 * Wave(row):E7},+1.25D+01"),
        ["typeset minus"] = Clean.Replace('-', '−'),
        ["titles"] = "North bridge, span 2\nExported,2026-03-14\n\n,,\n" + Clean,
        ["comments"] = "# made by a script\n# " + Clean + "# end\n",
        ["blank rows"] = Clean.Replace("\n0.50,", "\n\n,,\n  \n0.50,") + ",,\n\n",
        ["headings repeated"] = Clean.Replace("\n0.50,", $"\n{Headings}0.50,"),
        ["a row written twice"] = Clean.Replace("\n0.50,", $"\n{Body.Split('\n')[49]}\n0.50,"),
        ["a total"] = Clean + "Total,12.5,1250\n",
        ["trailing separators"] = Clean.Replace("\n", ",\n"),
        ["units row"] = "time,deck,air\ns,mg,degC\n" + Body,
        ["units in round brackets"] = "Time (s),deck(mG),air (deg C)\n" + Body,
        ["units as suffixes"] = "time_s,deck_mg,air_degC\n" + Body,
        ["units on a second line of the cell"] = "time,\"deck\n[mg]\",\"air\n[degC]\"\n" + Body,
        ["row numbers"] = "," + Headings + string.Concat(Body.Split('\n')[..^1].Select((line, row) => $"{row},{line}\n")),
        ["time last"] = "air [degC],deck [mg],time [ms]\n" + Lines(Rows, row => $"12.5,{1500 * Wave(row):F2},{10 * row}"),
        ["a column of remarks"] = Clean.Replace("\n", ",checked\n"),
    };

    public static TheoryData<string> SpellingNames => [.. Spellings.Keys];

    private static void AssertClean(FileReading table)
    {
        Assert.Equal(["air", "deck"], table.Ids.Order());
        AssertClose(Enumerable.Range(0, Rows).Select(row => 1.5 * G * Wave(row)), table.Values("deck"), 1e-9);
        AssertClose(Enumerable.Range(0, Rows).Select(row => row / 100.0), table.Times("deck"), 1e-9);
        Assert.Equal((Quantity.Temperature, 12.5), (table.Summary("air").Channel.Quantity, table.Summary("air").Mean));
    }

    [Theory]
    [MemberData(nameof(SpellingNames))]
    public void Each_spelling_gives_the_same_samples(string name) => AssertClean(Of(Spellings[name]));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Each_encoding_gives_the_same_samples_packed_or_not(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] content = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Clean)];
        AssertClean(Of(content));
        AssertClean(Of(Gzip(content)));
    }

    [Fact]
    public void A_code_page_is_never_guessed_in_silence()
    {
        var content = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(Table(20, channel: "опора"));
        Assert.Contains("input.encoding", Assert.Single(Of(content).Warnings));
        Assert.Equal(["опора"], Of(content, new() { Encoding = "windows-1251" }).Ids);
    }

    [Theory]
    [InlineData("a [g]", "a", "Acceleration", G)]
    [InlineData("a [GAL]", "a", "Acceleration", 0.01)]
    [InlineData("a (m/s²)", "a", "Acceleration", 1)]
    [InlineData("a in cm/sec/sec", "a", "Acceleration", 0.01)]
    [InlineData("Acceleration (g) X", "Acceleration X", "Acceleration", G)]
    [InlineData("accel_x_g", "accel_x", "Acceleration", G)]
    [InlineData("acc_m_s2", "acc", "Acceleration", 1)]
    [InlineData("girder_g", "girder_g", "Unknown", 1)]
    [InlineData("deck (north)", "deck (north)", "Unknown", 1)]
    [InlineData("pier (C) top", "pier (C) top", "Unknown", 1)]
    [InlineData("v [mm/s]", "v", "Velocity", 1e-3)]
    [InlineData("d [m]", "d", "Displacement", 1)]
    [InlineData("e [microstrain]", "e", "Strain", 1e-6)]
    [InlineData("e [µε]", "e", "Strain", 1e-6)]
    [InlineData("air [degF]", "air", "Temperature", -155.0 / 9)]
    [InlineData("ch1 [mV]", "ch1", "Unknown", 1e-3)]
    [InlineData("Battery [V]", "Battery", "Voltage", 1)]
    public void A_heading_gives_the_id_and_the_unit(string heading, string id, string quantity, double oneInSi)
    {
        var summary = Assert.Single(Of($"time,{heading}\n0,1\n0.01,1\n").Summaries);
        Assert.Equal((id, quantity), (summary.Channel.Id, $"{summary.Channel.Quantity}"));
        Assert.Equal(oneInSi, summary.Mean!.Value, 1e-12);
    }

    [Theory]
    [InlineData("time", "yyyy-MM-ddTHH:mm:ss.fffZ", 0)]
    [InlineData("time", "yyyy-MM-dd HH:mm:ss.FFF", 0)]
    [InlineData("time", "yyyy-MM-dd HH:mm:ss:fff", 0)]
    [InlineData("time", "yyyy-MM-ddTHH:mm:ss.fff+05:30", 5.5)]
    [InlineData("time", "yyyy/MM/dd HH:mm:ss.fff -0800", -8)]
    [InlineData("time", "yyyyMMddTHHmmss.fff", 0)]
    [InlineData("time", "yyyyMMddHHmmss.fff", 0)]
    [InlineData("Zeit", "dd.MM.yyyy HH:mm:ss,fff", 0)]
    [InlineData("time", "M/d/yy h:mm:ss.fff tt", -13)]
    [InlineData("time", "dd-MMM-yyyy HH:mm:ss.fff", 0)]
    [InlineData("time", "dddd, MMMM d, yyyy HH:mm:ss.fff 'PST'", -8)]
    [InlineData("Date;Time", "dd/MM/yyyy;HH:mm:ss.fff", 0)]
    [InlineData("time (CET)", "yyyy-MM-dd HH:mm:ss.fff", 1)]
    [InlineData("Date Time, GMT-07:00", "MM/dd/yy hh:mm:ss.fff tt", -7)]
    public void Each_spelling_of_a_date_gives_the_same_times(string heading, string format, double aheadH)
    {
        var text = $"{heading};a [g]\n" + Lines(Rows, row => $"{UtcTime.ToDate(StartS + aheadH * 3600 + row / 8.0).ToString(format)};{row}");
        var table = Of(text, new() { TimeZone = aheadH == -13 ? "-13:00" : null });
        AssertClose(Enumerable.Range(0, Rows).Select(row => StartS + row / 8.0), table.Times("a"), 1e-6);
    }

    [Theory]
    [InlineData("time", StartS, 0.125)]
    [InlineData("timestamp", StartS * 1e3, 125)]
    [InlineData("time [unix ms]", StartS * 1e3, 125)]
    [InlineData("time_us", StartS * 1e6, 125e3)]
    [InlineData("date", 46095 + 4 / 24.0, 0.125 / 86400)]
    [InlineData("time", 46095 + 4 / 24.0, 0.125 / 86400)]
    public void Unix_times_and_a_spreadsheets_days_are_dates(string heading, double first, double step) =>
        AssertClose(Enumerable.Range(0, Rows).Select(row => StartS + row / 8.0),
            Of($"{heading},a\n" + Lines(Rows, row => $"{first + row * step:R},0")).Times("a"), 1e-6);

    [Fact]
    public void Local_times_run_on_through_the_hour_that_comes_twice()
    {
        var text = "time,air [degC]\n" + string.Concat(((string[])["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"]).Select(clock => $"2026-10-25 {clock},9\n"));
        var times = Of(text, new() { TimeZone = "Europe/Berlin" }).Times("air");
        Assert.Equal(("2026-10-24T23:30:00Z", "2026-10-25T02:00:00Z"), (UtcTime.Format(times[0]), UtcTime.Format(times[^1])));
        Assert.Contains("--time-zone", Refusal(text));
    }

    [Fact]
    public void Columns_that_pandas_numbered_are_not_a_first_sample()
    {
        var table = Of("0,1,2\n" + Lines(Rows, row => $"{Wave(row + 1)},0.5,0.5"), new InputSettings { Rate = 10 });
        Assert.Equal(["0", "1", "2"], table.Ids);
        Assert.Equal(Rows, table.Values("2").Length);
    }
}
