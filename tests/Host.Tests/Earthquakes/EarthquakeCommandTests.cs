using System.Text.Json.Nodes;
using BridgeMonitor.Acquisition.Formats;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Host.Tests.Earthquakes;

public sealed class EarthquakeCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Event_finds_the_two_span_bridge_and_its_support_motions()
    {
        var document = await Bridgemon.JsonAsync(
            "event", Repository.Recording("synthetic/two-span.csv"), "--config", Repository.Example("two-span.yaml"), "--out", folder["m.csv"],
            "--report", folder["e.html"]);

        foreach (var (name, truth) in Truth("two-span.csv").AsObject())
        {
            var (value, std) = ((double)document["parameters"]![name]!["value"]!, (double)document["parameters"]![name]!["std"]!);
            Assert.Equal(1, value / (double)truth!, name is "alpha" or "beta" ? 0.2 : 0.05);
            Assert.Equal((double)truth!, value, 3 * std);
        }
        var (found, real) = (Written("m.csv"), Recordings.Load("synthetic/two-span-true-motions.csv"));
        Assert.Equal(["left", "middle", "right"], found.Channels.Select(channel => channel.Id));
        Assert.All(found.Samples.Zip(real.Samples), pair => Assert.InRange(GroundMotions.BandCorrelation(pair.First, pair.Second, real.RateHz, 0.1, 2), 0.97, 1));
        var page = await File.ReadAllTextAsync(folder["e.html"], TestContext.Current.CancellationToken);
        Assert.All((string[])["<svg", "k_middle", "Energy through the event", "Response spectra"], part => Assert.Contains(part, page));
        Assert.DoesNotMatch("<script|src=|href=|NaN", page);
    }

    [Fact]
    public async Task Event_says_when_the_sensors_are_too_few()
    {
        var path = folder.Write("few.csv",
            "time [s],n1 [m/s2],n7 [m/s2]\n" + string.Concat(Enumerable.Range(0, 300).Select(k => $"{k / 50.0},{Math.Sin(k)},{Math.Cos(0.3 * k)}\n")));

        var message = await Bridgemon.RefusalAsync("event", path, "--config", Repository.Example("two-span.yaml"), "--out", folder["m.csv"]);

        Assert.Contains("too few sensors: the record holds 2", message);
        Assert.False(File.Exists(folder["m.csv"]));
    }

    [Fact]
    public async Task Site_response_finds_all_seven_modes_and_the_bedrock()
    {
        var document =
            await Bridgemon.JsonAsync("site-response", Repository.Recording("synthetic/sites.csv"), "--out", folder["b.csv"], "--report", folder["s.html"]);

        var found = document["sites"]!.AsArray().SelectMany(site => site!["modes"]!.AsArray()).Select(mode => (double)mode!["frequency_hz"]!);
        var real = Truth("sites.csv").AsArray().SelectMany(site => site!["hz"]!.AsArray()).Select(hz => (double)hz!);
        Assert.Equal(real, found, (a, b) => Math.Abs(b / a - 1) < 0.02);
        Assert.InRange(Correlation.Pearson(Written("b.csv").Samples[0], Recordings.Load("synthetic/sites-true-bedrock.csv").Samples[0]), 0.9, 1);
        Assert.Contains("Stability diagram of site2", await File.ReadAllTextAsync(folder["s.html"], TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Painter_street_softens_in_its_strongest_events_and_ends_with_no_stiffness_change()
    {
        var archive = Repository.Recording("csmip/painter");
        var replay = await Bridgemon.JsonAsync("replay", archive, "--config", Repository.Example("painter-street.yaml"), "--data", folder["data"]);

        var alerts = replay["alerts"]!.AsArray().ToLookup(alert => (string?)alert!["kind"], alert => alert!);
        Assert.DoesNotContain(alerts["stiffness-change"], alert => (string?)alert["state"] != "cleared");
        Assert.Equal(20, alerts["earthquake"].Count(alert => ((string)alert["message"]!).Contains("on the structure")));
        var strongest = await Events("--data", folder["data"], "--min-peak-g", "1");
        Assert.Equal(["1992-04-25", "2022-12-20", "2023-01-01"], strongest.Select(entry => ((string)entry["start"]!)[..10]));
        Assert.All(strongest, entry => Assert.Matches(
            "transverse mode fell (1[5-9]|[2-5].)%",
            (string)alerts["earthquake"].Single(alert => (string?)alert["evidence"]!["event"] == (string?)entry["id"])["message"]!));

        var report = await Bridgemon.JsonAsync("events", "--data", folder["data"], "--id", (string)strongest[1]["id"]!, "--report", folder["e.html"]);
        // The published figures of Kumar: 1.352 g on the ground, and a first vertical mode of 3.233 Hz.
        Assert.Equal(1.352, (double)report["peak_ground_acceleration"]! / Units.StandardGravity, 0.001);
        Assert.Equal(3.233, (double)report["modes"]![1]!["after"]!["value"]!, 0.05);
        Assert.Contains("Frequency of the transverse mode", await File.ReadAllTextAsync(folder["e.html"], TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Events_searches_an_archive_past_a_damaged_file()
    {
        foreach (var name in (string[])["painter/riodell82_ce89324p.zip", "painter/petrolia91_ce89324p.zip", "ground-csmip/CE89146.V1"])
        {
            File.Copy(Repository.Recording($"csmip/{name}"), folder[Path.GetFileName(name)]);
        }
        File.WriteAllBytes(folder["cut.zip"], File.ReadAllBytes(folder["petrolia91_ce89324p.zip"])[..5000]);

        Assert.Equal(15, (int)Assert.Single(await Events(folder.Root, "--station", "89324", "--min-channels", "4"))["channel_count"]!);
        Assert.Equal(3, (int)Assert.Single(await Events(folder.Root, "--to", "1991-08-17", "--max-peak-g", "0.1"))["channel_count"]!);
    }

    private static JsonNode Truth(string file) => JsonNode.Parse(File.ReadAllText(Repository.Recording("synthetic/truth.json")))![file]!;

    private static async Task<List<JsonNode>> Events(params string[] arguments) =>
        [.. (await Bridgemon.JsonAsync(["events", .. arguments]))["events"]!.AsArray().OfType<JsonNode>()];

    private SampleBlock Written(string name) =>
        Processing.Signals.Alignment.Recording.Combine(RecordingSet.ReadInTimeOrder([folder[name]], new(), _ => { }), new(), _ => { });
}
