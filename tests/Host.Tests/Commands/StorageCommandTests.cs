using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Host.Tests.Commands;

/// <summary>The test holds the data folder as a daemon would, and the commands run beside it.</summary>
public sealed class StorageCommandTests : IDisposable
{
    private const double T0 = 1767225600;
    private static readonly Channel Deck = new("deck.z", Quantity.Acceleration);
    private readonly TempFolder temp = new();
    private readonly DataFolder daemon;

    public StorageCommandTests() => daemon = DataFolder.Claim(temp["data"], "demo");

    public void Dispose()
    {
        daemon.Dispose();
        temp.Dispose();
    }

    [Fact]
    public async Task Trends_are_exported_in_time_order_and_names_stay_text()
    {
        daemon.Store.Trends.Write(
        [
            TrendPoint.Of("mode", T0 - 60, ("frequency_hz", 1)).Tagged("mode", "1"),
            TrendPoint.Of("mode", T0 + 60, ("frequency_hz", 2.5)).Tagged("mode", "1"),
            TrendPoint.Of("environment", T0, ("value", -3.5)).Tagged("channel", "=1+2,3"),
        ]);

        var result = await Bridgemon.JsonAsync("export", "--data", daemon.Root, "--from", "2026-01-01", "--out", temp["t.csv"]);

        Assert.Equal(2, (int)result["rows"]!);
        Assert.Equal(
            [
                "time,site,measurement,channel,mode,value,frequency_hz",
                "2026-01-01T00:00:00Z,demo,environment,\"'=1+2,3\",,-3.5,",
                "2026-01-01T00:01:00Z,demo,mode,,1,,2.5",
            ],
            File.ReadAllLines(temp["t.csv"]));
    }

    [Fact]
    public async Task Samples_of_two_sensors_share_rows_and_only_true_repeats_are_merged()
    {
        var deck = new SampleBlock([Deck], T0, 2, [[1, 2, 3, 4]]);
        await StoreAsync(deck, new([new("air", Quantity.Temperature)], T0 + 0.25, 4, [[20, 21]]), deck, new([Deck], T0 + 1, 0, [[9]]));

        await Bridgemon.JsonAsync("export", "samples", "--data", daemon.Root, "--to", "2026-01-01T00:00:01Z", "--out", temp["s.csv"]);

        Assert.Equal(
            ["time [s],deck.z [m/s2],air [degC]", "1767225600,1,", "1767225600.25,,20", "1767225600.5,2,21", "1767225601,3,", "1767225601,9,"],
            File.ReadAllLines(temp["s.csv"]));
    }

    [Fact]
    public async Task A_restored_folder_has_the_samples_and_the_events()
    {
        await StoreAsync(new SampleBlock([Deck], T0, 100, [[1, 2, 3]]));
        daemon.Store.Events.Save(new StoredEvent("quake", T0, null, 1, 1, "{}"), new([Deck], T0, 100, [[1, -1]]));
        var settings = temp.Write("new/site.yaml", "site: demo\n");

        await Bridgemon.JsonAsync("backup", "--data", daemon.Root, "--out", temp["b.zip"]);
        await Bridgemon.JsonAsync("restore", temp["b.zip"], "--config", settings);

        Assert.Equal([1, 2, 3], Assert.Single(JournalReader.Read(temp["new/data/journal"], Assert.Fail)).Samples[0]);
        Assert.Equal(2, (int)(await Bridgemon.JsonAsync("export", "samples", "--event", "quake", "--config", settings, "--out", temp["e.csv"]))["rows"]!);
    }

    [Theory]
    [InlineData("no channel 'x'", "samples", "--channels", "x")]
    [InlineData("no measurement 'x'", "trends", "--measurements", "x")]
    [InlineData("not a date", "trends", "--from", "yesterday")]
    public async Task A_mistaken_export_says_why_and_spares_an_earlier_file(string cause, params string[] arguments)
    {
        var earlier = temp.Write("earlier.csv", "kept");

        Assert.Contains(cause, await Bridgemon.RefusalAsync(["export", .. arguments, "--data", daemon.Root, "--out", earlier]));
        Assert.Equal("kept", File.ReadAllText(earlier));
    }

    private async Task StoreAsync(params SampleBlock[] blocks)
    {
        await using var journal = Journal.Open(daemon.JournalPath, Assert.Fail);
        foreach (var block in blocks)
        {
            _ = await journal.WriteAsync(block, CancellationToken.None);
        }
    }
}
