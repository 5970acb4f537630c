using System.Text;
using BridgeMonitor.Acquisition.Formats;
using static BridgeMonitor.Acquisition.Tests.Formats.FileReading;
using static BridgeMonitor.Acquisition.Tests.Formats.MadeFiles;

namespace BridgeMonitor.Acquisition.Tests.Formats;

/// <summary>Seeded property tests of every file format.</summary>
public class FileNoiseTests
{
    private const int Cases = 300;
    private static readonly InputSettings Settings = new() { Rate = 100 };

    private static byte[] Clean(string kind) => kind switch
    {
        "gzip" => Gzip(Clean("table")),
        "zip" => Zip([("a.csv", Clean("table")), ("b.zip", Zip([("c.v2", Clean("V2"))]))]),
        "UTF-16" => Encoding.Unicode.GetBytes(Table(12)),
        "film" or "V1" or "V3" or "COSMOS" => FirstBlock(kind),
        _ => Encoding.UTF8.GetBytes(kind switch
        {
            "table" => Table(30),
            "dated table" => "Bridge\r\n\"Date\";Time (CET);deck (mg);air\r\n" + Lines(20, row => $"14.03.2026;04:00:{row:00},5;{row},25;\r"),
            "bare table" => Lines(20, row => $"{Wave(row)} {Wave(row + 1):E2}"),
            "GCDC" => LogHeader() + LogRows(30) + "; 0.6 stopping logging: low battery\n",
            "messages" => Lines(4, row => $$"""{"device_id":"6","x":[1,2],"y":[3,4],"z":[5,6],"sr":2,"device_t":{{StartS + row}},"cloud_t":{{StartS}}}"""),
            _ => Corrected(1) + Corrected(2),
        }),
    };

    /// <summary>The start of a real file, so that the noise falls in its header.</summary>
    private static byte[] FirstBlock(string kind) => File.ReadAllBytes(Repository.Recording(kind switch
    {
        "film" => "csmip/ground-csmip/NEWPORT.RAW",
        "V1" => "csmip/ground-csmip/CE89146.V1",
        "V3" => "csmip/ground-csmip/CE89146.V3",
        _ => "csmip/ground-cosmos/NP1795-n.305.v0c",
    }))[..4500];

    /// <summary>The samples with their times, or the refusal. Any other exception fails the test.</summary>
    private static string Outcome(Func<FileReading> read)
    {
        try
        {
            var blocks = read().Blocks;
            Assert.All(blocks, block => Assert.True(
                double.IsFinite(block.StartS) && double.IsFinite(block.RateHz) && block.RateHz >= 0 && block.Channels.Count == block.Samples.Length
                && Array.TrueForAll(block.Samples, row => row.Length == block.Length && !Array.Exists(row, double.IsInfinity))));
            return string.Join('\n',
                blocks.Select(block => $"{string.Join(' ', block.Channels)} {block.StartS} {block.EndS} {string.Join(' ', block.Samples.SelectMany(row => row))}"));
        }
        catch (InputException e)
        {
            return e.Message;
        }
    }

    [Theory]
    [InlineData("table")]
    [InlineData("dated table")]
    [InlineData("bare table")]
    [InlineData("UTF-16")]
    [InlineData("gzip")]
    [InlineData("GCDC")]
    [InlineData("messages")]
    [InlineData("V1")]
    [InlineData("V2")]
    [InlineData("V3")]
    [InlineData("film")]
    [InlineData("COSMOS")]
    public void A_corrupted_file_is_read_or_refused_and_packets_of_any_size_give_the_same(string kind)
    {
        foreach (var (index, content) in StreamNoise.Draw(StreamNoise.Of(Clean(kind)), Cases).Index())
        {
            Assert.Equal(Outcome(() => Of(content, Settings)), Outcome(() => Of(content, Settings, packetBytes: 1 + index % 50)));
        }
    }

    [Fact]
    public void A_corrupted_zip_never_gives_a_wrong_sample()
    {
        using var folder = new TempFolder();
        var clean = (Outcome(() => Of(Clean("table"))) + '\n' + Outcome(() => Of(Clean("V2")))).Split('\n');
        foreach (var content in StreamNoise.Draw(StreamNoise.Of(Clean("zip")), Cases))
        {
            File.WriteAllBytes(folder["a.zip"], content);
            var outcome = Outcome(() => At(folder["a.zip"]));
            Assert.True(outcome.Contains("a.zip") || outcome.Split('\n').All(clean.Contains), outcome);
        }
    }

    [Theory]
    [InlineData("table", "a")]
    [InlineData("GCDC", "CCDC1.z")]
    public void A_file_cut_at_any_byte_gives_the_rows_before_the_cut(string kind, string id)
    {
        var content = Clean(kind);
        var whole = Of(content).Values(id);
        for (var length = content.Length / 2; length < content.Length; length++)
        {
            // A cut among a table's last decimals cannot be told from a shorter number.
            var values = Of(content[..length]).Values(id);
            var certain = kind == "table" && content[length - 1] != '\n' ? values.Length - 1 : values.Length;
            Assert.Equal(whole[..certain], values[..certain]);
        }
    }
}
