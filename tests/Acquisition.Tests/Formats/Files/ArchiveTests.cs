using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using BridgeMonitor.Acquisition.Formats;
using static BridgeMonitor.Acquisition.Tests.Formats.FileReading;

namespace BridgeMonitor.Acquisition.Tests.Formats.Files;

public sealed class ArchiveTests : IDisposable
{
    private static readonly byte[] Table = Encoding.UTF8.GetBytes(MadeFiles.Table(300));
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private FileReading Read(byte[] content)
    {
        File.WriteAllBytes(folder["download"], content);
        return At(folder["download"]);
    }

    private string Refused(byte[] content) => Assert.ThrowsAny<InputException>(() => Read(content)).Message;

    private static byte[] Nested(int depth) => depth == 0 ? Table : Zip([("inner", Nested(depth - 1))]);

    [Fact]
    public void Zips_nest_up_to_the_limit()
    {
        Assert.Equal(300, Read(Nested(FileLimits.ArchiveDepth)).Values("a").Length);
        Assert.Contains("nested more than the limit", Refused(Nested(FileLimits.ArchiveDepth + 1)));
    }

    [Fact]
    public void Members_merge_by_time_whatever_their_names_and_notes_are_passed_over()
    {
        var later = Encoding.UTF8.GetBytes("time,a [m/s2]\n" + MadeFiles.TableRows(300, 100));
        var zip = Read(Zip([("1.csv.gz", Gzip(later)), ("2.csv", Table), ("__MACOSX/._2.csv", [0, 5]), ("ReadMe.txt", [.. "Channels 17, 18 and 20 were moved"u8]),
            ("site.jpg", [0xFF, 0xD8, 0, 0])]));
        Assert.Equal(Enumerable.Range(0, 400).Select(MadeFiles.Wave), zip.Values("a"));
        Assert.Contains("site.jpg", Assert.Single(zip.Warnings));
    }

    [Fact]
    public void Undated_tables_follow_one_another_as_people_number_them()
    {
        var zip = Read(Zip([("part10.csv", [.. "time,a\n0,3\n1,4\n"u8]), ("part2.csv", [.. "time,a\n0,1\n1,2\n"u8])]));
        Assert.Equal([1, 2, 3, 4], zip.Values("a"));
        Assert.Equal([0, 1, 2, 3], zip.Times("a"));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(600)]
    public void An_archive_that_was_cut_short_is_refused(int lostBytes)
    {
        Assert.Contains("cut short", Refused(Gzip(Table)[..^lostBytes]));
        Assert.Contains("incomplete zip", Refused(Nested(1)[..^lostBytes]));
    }

    [Fact]
    public void One_wrong_digit_in_a_zip_fails_its_checksum()
    {
        var zip = Zip([("a.csv", Table)], CompressionLevel.NoCompression);
        zip[zip.AsSpan().IndexOf("0.8415"u8) + 2] = (byte)'7';
        Assert.Contains("checksum", Refused(zip));
    }

    [Fact]
    public void Too_many_members_are_refused() =>
        Assert.Contains("limit of 100000 files", Refused(Zip(Enumerable.Range(0, FileLimits.ArchiveMembers + 1).Select(index => ($"{index}", Array.Empty<byte>())))));

    [Fact]
    public void Too_large_a_stated_size_is_refused_before_anything_is_unpacked()
    {
        const int SizeOffset = 24;
        var zip = Zip(Enumerable.Range(0, 17).Select(index => ($"{index}", "1"u8.ToArray())));
        for (var at = 0; zip.AsSpan(at).IndexOf("PK\x01\x02"u8) is >= 0 and var next; at += next + 1)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(zip.AsSpan(at + next + SizeOffset), uint.MaxValue - 1);
        }
        Assert.Contains("64 GB", Refused(zip));
    }

    [Fact]
    public void A_workbook_is_refused_with_what_to_do() => Assert.Contains("save the sheet as CSV", Refused(Zip([("[Content_Types].xml", Table)])));
}
