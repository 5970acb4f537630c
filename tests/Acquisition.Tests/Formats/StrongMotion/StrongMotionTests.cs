using System.Text;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Acquisition.Formats.Tables;
using static BridgeMonitor.Acquisition.Tests.Formats.FileReading;

namespace BridgeMonitor.Acquisition.Tests.Formats.StrongMotion;

public class StrongMotionTests
{
    private static string Csmip(string path) => Repository.Recording($"csmip/{path}");

    [Fact]
    public void Every_reference_block_reads_right()
    {
        var lines = File.ReadAllLines(Csmip("expected.csv"))
            .Select(line => Cells.Split(Encoding.UTF8.GetBytes(line), (byte)',').ConvertAll(Encoding.UTF8.GetString)).ToList();
        var rows = lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary()).ToList();
        Assert.NotEmpty(rows);
        foreach (var file in rows.GroupBy(row => row["file"]))
        {
            var path = Csmip(file.Key);
            var members = StrongMotionFile.ReadAll(path).ToLookup(block => block.Header.File.Name[path.Length..].TrimStart('!'));
            Assert.Equal(file.Count(), members.Sum(member => member.Count()));
            foreach (var member in file.GroupBy(row => row["member"]))
            {
                Assert.Equal(member.Count(), members[member.Key].Count());
                Assert.All(member.Zip(members[member.Key]), pair => AssertBlock(pair.First, pair.Second));
            }
        }
    }

    private static void AssertBlock(Dictionary<string, string> expected, StrongMotionBlock block)
    {
        var header = block.Header;
        Assert.Equal((expected["channel"], expected["station"].TrimStart('0')), (header.ChannelId, header.Station.TrimStart('0')));
        Assert.Equal((expected["orientation"], expected["location"].Replace("\"\"", "\"")), (header.Orientation ?? "", header.Location ?? ""));
        if (expected["start_utc"] == "")
        {
            Assert.Equal(TimeQuality.Approximate, header.Start.Quality);
        }
        else
        {
            // The text gives tenths of a second, or only the minute.
            var lateS = header.Start.TimeS - UtcTime.ToSeconds(DateTimeOffset.Parse(expected["start_utc"]));
            Assert.InRange(lateS, -0.1, expected["time_note"].Contains("no seconds") ? 60 : 0.1);
        }
        var count = int.Parse(expected["npts"]);
        if (expected["kind"] == "V3")
        {
            Assert.NotEmpty(block.Spectra);
            Assert.All(block.Spectra, spectra => Assert.Equal(count, spectra.PeriodsS.Length));
            var (first, middle) = (block.Spectra[0], count / 2);
            Assert.Equal(1, first.DisplacementM[middle] * 2 * Math.PI / first.PeriodsS[middle] / first.PseudoVelocityMPerS[middle], 0.02);
            return;
        }
        Assert.Equal(count, block.Samples.Length);
        Assert.Equal(expected["dt"], $"{header.IntervalS}");
        if (expected["units"] == "counts")
        {
            // The reference peak includes the recorder's offset, which is removed.
            Assert.Equal(0, block.Samples.Average(), 1e-9);
            Assert.InRange(block.Samples.Max(Math.Abs), 1e-4, 0.1 * G);
            return;
        }
        var peak = block.Samples.Max(Math.Abs);
        var at = Array.FindIndex(block.Samples, sample => Math.Abs(sample) == peak);
        Assert.Equal(double.Parse(expected["peak"]), block.Samples[at] / expected["units"] switch { "g" => G, "g/10" => G / 10, _ => 0.01 }, 1e-6);
        Assert.Equal(double.Parse(expected["peak_time"]), block.TimesS?[at] ?? at * header.IntervalS!.Value, 1e-6);
    }

    [Fact]
    public void The_Painter_Street_folder_is_21_earthquakes_in_order()
    {
        var records = StrongMotionRecord.Find([Csmip("painter")], _ => { });
        Assert.Equal(21, records.Count);
        Assert.Equal((1980, 2023), (UtcTime.ToDate(records[0].StartS).Year, UtcTime.ToDate(records[^1].StartS).Year));
    }

    [Fact]
    public void Corrected_data_is_preferred_where_a_record_comes_twice()
    {
        var record = Assert.Single(
            StrongMotionRecord.Find([Csmip("hayward/58658_004_20230401_09.43.22.R.zip"), Csmip("hayward/58658_004_20230401_09.43.22.P.zip")], _ => { }));
        Assert.All(record.Headers, header => Assert.Equal(ProcessingStage.Corrected, header.Stage));
    }

    [Fact]
    public void Of_two_records_under_one_number_the_structures_is_kept_with_a_warning()
    {
        var warnings = new List<string>();
        var record = Assert.Single(StrongMotionRecord.Find([Csmip("painter/petrolia_25apr1992_ce89324p.zip")], warnings.Add));
        Assert.All(record.Headers, header => Assert.Contains("Structure.zip", header.File.Name));
        Assert.Equal(3, warnings.Count);
    }

    [Fact]
    public void Recorders_whose_clocks_disagree_still_start_together()
    {
        var record = At(Csmip("ridgecrest"));
        Assert.Single(record.Blocks.DistinctBy(block => block.StartS));
        Assert.Equal(record.Ids.Length, record.Summaries.Count);
    }

    [Fact]
    public void One_record_in_both_formats_has_the_same_samples() =>
        AssertClose(At(Csmip("ground-csmip/CE23837.V1")).Values("2"), At(Csmip("ground-cosmos/CE23837.V1C")).Values("2"), 1e-12);

    [Fact]
    public void A_read_me_in_the_zip_goes_without_a_word() => Assert.Empty(At(Csmip("painter/nc73821036_ce89324p.zip")).Warnings);

    [Fact]
    public void Joined_channels_keep_station_orientation_and_location()
    {
        var block = Assert.Single(Of(MadeFiles.Corrected(2) + MadeFiles.Corrected(10)).Blocks);
        Assert.Equal([("2", "12345", "Up", "Deck"), ("10", "12345", "Up", "Deck")],
            block.Channels.Select(channel => (channel.Id, channel.Station, channel.Orientation, channel.Location)));
        Assert.Equal((MadeFiles.StartS, 50, 0.15), (block.StartS, block.RateHz, block.Samples[1][^1]));
    }

    [Fact]
    public void A_channel_cut_short_anywhere_is_refused()
    {
        var text = MadeFiles.Corrected();
        for (var length = 30; length < text.Length - 2; length += 7)
        {
            Assert.StartsWith("sample", Refusal(text[..length]));
        }
    }
}
