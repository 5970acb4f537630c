using System.Text;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Sources.Folder;
using BridgeMonitor.Acquisition.Tests.Formats;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using static BridgeMonitor.Acquisition.Tests.Formats.MadeFiles;

namespace BridgeMonitor.Acquisition.Tests.Sources.Folder;

/// <summary>Real files, on a clock that the test moves by a second between listings.</summary>
public sealed class FolderSourceTests : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private readonly LiveHarness harness = new();
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);
    private FolderSource source;

    public FolderSourceTests() => source = Restarted();

    private double[] Values => FileReading.Values(harness.Blocks, "a");

    public async ValueTask DisposeAsync()
    {
        await harness.DisposeAsync();
        folder.Dispose();
    }

    private static IEnumerable<double> Waves(int rows) => Enumerable.Range(0, rows).Select(Wave);

    private FolderSource Restarted(InputSettings? input = null) =>
        new(new() { Path = folder.Root }, new("test", input ?? new(), harness, clock, NullLogger.Instance));

    private async Task PassAsync(int seconds = 10)
    {
        for (var second = 0; second < seconds; second++)
        {
            await source.ScanAsync(harness, CancellationToken.None);
            clock.Advance(TimeSpan.FromSeconds(1));
        }
    }

    private async Task WriteSlowlyAsync(string name, byte[] content, int parts, int pauseS = 1)
    {
        foreach (var part in content.Chunk(content.Length / parts + 1))
        {
            File.AppendAllBytes(folder[name], part);
            await PassAsync(pauseS);
        }
    }

    [Fact]
    public async Task The_running_source_makes_its_folder_and_leaves_the_files_as_they_are()
    {
        await harness.OpenAsync(new FolderSettings { Path = folder["inbox"], Settle = 0.1 });
        var path = folder.Write("inbox/a.csv", Table(100));
        var written = File.GetLastWriteTimeUtc(path);
        await harness.UntilSamplesAsync(100);

        Assert.Equal([path], Directory.GetFileSystemEntries(folder["inbox"]));
        Assert.Equal((Table(100), written), (File.ReadAllText(path), File.GetLastWriteTimeUtc(path)));
    }

    [Fact]
    public async Task A_file_that_is_being_copied_goes_in_once_and_whole()
    {
        await WriteSlowlyAsync("a.csv", Encoding.UTF8.GetBytes(Table(1000)), parts: 6);
        Assert.Empty(harness.Blocks);
        await PassAsync();
        Assert.Equal(Waves(1000), Values);
        Assert.True(Assert.Single(harness.Blocks) is { EndsFile: true, EndsBatch: true });
    }

    [Theory]
    [InlineData("zip", 30, 1)]
    [InlineData("gzip", 3, 5)]
    [InlineData("table", 3, 5)]
    public async Task A_copy_that_is_slow_or_stalls_is_waited_for(string kind, int parts, int pauseS)
    {
        var table = Encoding.UTF8.GetBytes(Table(1000));
        await WriteSlowlyAsync("a", kind switch { "zip" => FileReading.Zip([("a.csv", table)]), "gzip" => FileReading.Gzip(table), _ => table }, parts, pauseS);
        await PassAsync();
        Assert.Equal(Waves(1000), Values);
        Assert.Empty(harness.Rejected);
    }

    [Theory]
    [InlineData("table", "a")]
    [InlineData("time of day", "a")]
    [InlineData("no time", "a")]
    [InlineData("log", "CCDC1.z")]
    public async Task A_growing_file_is_followed_across_a_restart_and_gives_what_the_whole_does(string kind, string id)
    {
        var input = new InputSettings { Rate = kind == "no time" ? 100 : null };
        var content = Encoding.UTF8.GetBytes(kind switch
        {
            "table" => Table(1000),
            "time of day" => "time,a\n" + FileReading.Lines(1000, row => $"{UtcTime.ToDate(86395 + row / 100.0):HH:mm:ss.ff},{Wave(row)}"),
            "no time" => "a,b\n" + FileReading.Lines(1000, row => $"{Wave(row)},0"),
            _ => LogHeader() + LogRows(1000, stamp: timeS => $"{Math.Floor(timeS)}.{Math.Round(timeS % 1 * 1e6)}"),
        });
        var half = content.Length / 2;
        source = Restarted(input);
        await WriteSlowlyAsync("a.csv", content[..half], parts: 20);
        Assert.InRange(FileReading.Values(harness.Blocks, id).Length, 300, 520);
        source = Restarted(input);
        await WriteSlowlyAsync("a.csv", content[half..], parts: 200);
        await PassAsync();

        var whole = FileReading.Of(content, input);
        Assert.Equal(whole.Values(id), FileReading.Values(harness.Blocks, id));
        FileReading.AssertClose(whole.Times(id), FileReading.Times(harness.Blocks, id), 1e-5);
    }

    [Fact]
    public async Task A_last_line_with_no_line_end_waits_until_the_file_has_long_been_quiet()
    {
        folder.Write("a.csv", Table(100).TrimEnd());
        await PassAsync();
        Assert.Equal(Waves(99), Values);
        clock.Advance(TimeSpan.FromHours(1));
        await PassAsync();
        Assert.Equal(Waves(100), Values);
    }

    [Fact]
    public async Task A_file_that_is_renamed_copied_or_seen_again_after_a_restart_is_not_read_twice()
    {
        folder.Write("a.csv", Table(100));
        folder.Write("a (copy).csv", Table(100));
        await PassAsync();
        File.Move(folder["a.csv"], folder["b.csv"]);
        await PassAsync();
        source = Restarted();
        folder.Write("again/a.csv", Table(100));
        await PassAsync();
        Assert.Equal(Waves(100), Values);
    }

    [Fact]
    public async Task A_longer_download_under_another_name_adds_only_its_new_rows()
    {
        folder.Write("monday.csv", Table(2000));
        await PassAsync();
        folder.Write("tuesday.csv", Table(3000));
        await PassAsync();
        Assert.Equal(Waves(3000), Values);
    }

    [Fact]
    public async Task New_content_under_an_old_name_and_a_card_weeks_late_land_at_their_own_time()
    {
        const double ThreeWeeksS = 21 * 86400;
        folder.Write("GCDC/DATA-001.CSV", LogHeader(start: "2026-04-04, 04:00:00.000") + LogRows(100));
        await PassAsync();
        var path = folder.Write("GCDC/DATA-001.CSV", LogHeader() + LogRows(100));
        File.SetLastWriteTimeUtc(path, UtcTime.ToDate(StartS));
        await PassAsync();
        Assert.Equal([StartS + ThreeWeeksS, StartS], harness.Blocks.Where(block => block.RateHz > 0).Select(block => block.StartS));
    }

    [Fact]
    public async Task Cards_copied_one_after_another_go_in_together_in_time_order()
    {
        foreach (var (name, startS) in new[] { ("a", StartS + 2), ("b", StartS), ("c", StartS + 1) })
        {
            folder.Write($"{name}/data.csv", Table(100, startS, name));
            await PassAsync(1);
        }
        await PassAsync();
        Assert.Equal([("b", false), ("c", false), ("a", true)], harness.Blocks.Select(block => (block.Channels[0].Id, block.EndsBatch)));
    }

    [Fact]
    public async Task An_unreadable_file_is_set_aside_whole_and_once_while_the_others_go_in()
    {
        var damaged = Table(20_000, channel: "b") + "oops,1\n" + TableRows(20_000, 30);
        folder.Write("bad.csv", damaged);
        folder.Write("good.csv", Table(100));
        await PassAsync();
        source = Restarted();
        await PassAsync();

        Assert.Equal("a", Assert.Single(harness.Blocks).Channels[0].Id);
        var (content, reason) = Assert.Single(harness.Rejected);
        Assert.Equal(damaged, Encoding.UTF8.GetString(content));
        Assert.Contains("bad.csv, line 20002", reason);
    }

    [Fact]
    public async Task A_refused_file_is_tried_again_under_new_settings()
    {
        folder.Write("a.csv", "a\n0.5\n0.25\n");
        await PassAsync();
        Assert.Contains("input.rate", Assert.Single(harness.Rejected).Reason);
        source = Restarted(new() { Rate = 10 });
        await PassAsync();
        Assert.Equal([0.5, 0.25], Values);
    }

    [Fact]
    public async Task A_file_that_never_reached_the_disk_comes_again()
    {
        folder.Write("a.csv", Table(100));
        harness.Durable = _ => Task.FromException(new IOException("The disk is full."));
        await Assert.ThrowsAsync<IOException>(() => PassAsync());
        harness.Blocks.Clear();
        harness.Durable = _ => Task.CompletedTask;
        await PassAsync();
        Assert.Equal(Waves(100), Values);
    }

    [Fact]
    public async Task Undated_tables_follow_one_another_across_a_restart()
    {
        folder.Write("z.csv", "time,a\n0,1\n1,2\n");
        await PassAsync();
        source = Restarted();
        folder.Write("a.csv", "time,a\n0,3\n1,4\n");
        await PassAsync();
        Assert.Equal([0, 1, 2, 3], FileReading.Times(harness.Blocks, "a"));
    }

    [Fact]
    public async Task Loose_channels_make_one_earthquake_and_what_is_no_recording_is_ignored()
    {
        foreach (var name in (string[])[".hidden", "config.txt", "big.zip.part", "ReadMe.txt", "bridge.yaml", "data/store.db", "data/set-aside/old.csv"])
        {
            folder.Write(name, "Not a recording.");
        }
        folder.Write("CHAN1.V2", Corrected(1));
        folder.Write("CHAN2.V2", Corrected(2));
        await PassAsync();
        Assert.Equal(["1", "2"], Assert.Single(harness.Blocks).Channels.Select(channel => channel.Id));
        Assert.Empty(harness.Rejected);
    }
}
