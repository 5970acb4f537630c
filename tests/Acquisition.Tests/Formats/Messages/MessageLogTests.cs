using System.Text;
using BridgeMonitor.Acquisition.Formats.Messages;

namespace BridgeMonitor.Acquisition.Tests.Formats.Messages;

public class MessageLogTests
{
    private readonly List<string> warnings = [];

    private List<SampleBlock> Read(IEnumerable<string> lines) =>
        [.. MessageLog.Read(new("log", () => new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines)))), warnings.Add)];

    private static string[] Lines(string name) => File.ReadAllLines(Repository.Recording($"streams/{name}.jsonl"));

    [Theory]
    [InlineData("006-35")]
    [InlineData("006-40")]
    [InlineData("012-35")]
    [InlineData("012-40")]
    public void OpenEew_archives_read_at_their_true_rate_in_any_order(string name)
    {
        var lines = Lines($"openeew-{name}");
        var block = Assert.Single(Read(lines));
        var shuffled = Assert.Single(Read(lines.Reverse().Concat(lines[5..9])));

        Assert.Equal(282 * 32, block.Length);
        Assert.InRange(block.RateHz, 30.05, 30.08);
        Assert.Equal(block.Samples, shuffled.Samples);
    }

    [Fact]
    public void Logs_are_told_by_their_content_and_a_clock_far_off_is_named()
    {
        var folder = FileReading.At(Repository.Recording("streams"));
        Assert.Equal(10, folder.Ids.Length);
        Assert.Equal(2, folder.Warnings.Count(warning => warning.Contains("the clock of 012 is 1816 s behind")));
        Assert.DoesNotContain(folder.Warnings, warning => warning.Contains("the clock of 006"));
    }

    [Fact]
    public void A_missing_message_is_a_gap_and_not_a_lower_rate()
    {
        var blocks = Read(Lines("openeew-006-35").Where((_, index) => index != 100));
        Assert.Equal(2, blocks.Count);
        Assert.Equal(32 / 30.06, blocks[1].StartS - blocks[0].EndS, 0.02);
    }

    [Fact]
    public void The_recorded_CpSens_messages_give_four_channels_at_256_Hz()
    {
        var blocks = Read(Lines("cpsens-metadata").Concat(Lines("cpsens-data")));
        Assert.Equal(Enumerable.Range(1, 4).Select(number => $"3050-A-060_sn_106209.{number}"), blocks.Select(block => block.Channels[0].Id));
        Assert.All(blocks, block => Assert.Equal((1763992054.125, 256, 32), (block.StartS, block.RateHz, block.Length)));
    }

    [Fact]
    public void A_damaged_line_is_named_unless_it_is_a_last_one_cut_short()
    {
        var lines = Lines("openeew-006-35");
        Assert.Contains("log, line 2", Assert.Throws<InputException>(() => Read([lines[0], lines[1][..100], lines[2]])).Message);
        Assert.Equal(32, Assert.Single(Read([lines[0], lines[1][..100]])).Length);
        Assert.Contains("cut short", Assert.Single(warnings));
    }
}
