using System.Text.Json.Nodes;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Storage;

namespace BridgeMonitor.Host.Tests.Commands;

public sealed class LoadCommandTests : IDisposable
{
    private const string Site = "site: test\nsources: [{ type: folder, path: ./inbox }]\n";
    private const string OneMode = Site + "model: { type: modes, sensors: { a7: {} }, modes: [{ frequency: 6.05, damping: 0.0039, shape: { a7: 1 } }] }\n";
    private static readonly string Slab = Repository.Example("slab.yaml");
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task The_reference_slab_gives_one_row_of_load_for_each_sample()
    {
        var truth = Recordings.Load("synthetic/slab-true-load.csv").Samples[0];

        var result = await Bridgemon.JsonAsync("loads", Repository.Recording("synthetic/slab.csv"), "--config", Slab, "--out", temp["loads.csv"]);

        Assert.Equal("time [s],mode1 [N]", File.ReadLines(temp["loads.csv"]).First());
        Assert.Equal(Enumerable.Range(0, 1200).Select(row => row / 100.0), Column("loads.csv", 0));
        Assert.InRange(LoadedSpan.Error(Column("loads.csv", 1), truth), 0, 0.04);
        Assert.True((bool)result["static_part"]!);
        Assert.Equal(1.98, (double)result["loads"]![0]!["pacing_hz"]!, 0.02);
        Assert.Equal(1, (double)result["loads"]![0]!["ratios"]!["walker"]!, 0.05);
    }

    [Fact]
    public async Task Sensors_left_out_are_predicted_at_the_rows_that_the_recording_has()
    {
        var (data, clean, _) = LoadedSpan.Slab.Record(LoadedSpan.Walker(4), 100, 12);
        CsvWriter.Write(temp["whole.csv"], data);
        var walk = temp.Write("walk.csv", string.Join('\n', File.ReadLines(temp["whole.csv"]).Where((_, line) => line is <= 900 or > 1000)));

        var result = await Bridgemon.JsonAsync("loads", walk, "--config", Slab, "--channels", "a3,a7,a9", "--virtual", temp["virtual.csv"]);

        var column = File.ReadLines(temp["virtual.csv"]).First().Split(',').IndexOf("a5.acceleration [m/s2]");
        Assert.Equal(Column("walk.csv", 0), Column("virtual.csv", 0));
        Assert.InRange(LoadedSpan.Error(Column("virtual.csv", column)[..900], clean.Samples[4][..900]), 0, 0.1);
        Assert.False((bool)result["static_part"]!);
        Assert.Contains("static part", (string?)result["warnings"]![0]);
    }

    [Fact]
    public async Task Without_masses_loads_are_labelled_per_unit_modal_mass()
    {
        var result = await Bridgemon.JsonAsync("loads", Walk(), "--config", temp.Write("site.yaml", OneMode), "--out", temp["loads.csv"]);

        Assert.Equal("time [s],mode1 [N/kg]", File.ReadLines(temp["loads.csv"]).First());
        Assert.Equal(280 / 450.0, (double)result["loads"]![0]!["envelope_95"]!, 0.1);
        Assert.Null(result["loads"]![0]!["k_alpha1"]);
    }

    [Theory]
    [InlineData("--channels", "d1", "more forces to find (1) than accelerometers (0)")]
    [InlineData("--channels", "a1,b2", "'b2' is not one of the model's sensors")]
    [InlineData("--out", null, "would be overwritten")]
    public async Task Bad_usage_is_refused_with_its_cause(string option, string? value, string words) =>
        Assert.Contains(words, await Bridgemon.RefusalAsync("loads", Walk(), "--config", Slab, option, value ?? temp["walk.csv"]));

    [Fact]
    public async Task Check_refuses_loads_that_are_asked_for_and_cannot_be_found_and_warns_of_the_rest()
    {
        var onNode = OneMode.Replace("a7: 1", "a7: 0");

        Assert.Contains("node of mode 1", await Bridgemon.RefusalAsync("check", "--config", temp.Write("asked.yaml", onNode + "loads: { enabled: true }")));
        Assert.Contains("node of mode 1", (string?)(await Bridgemon.JsonAsync("check", "--config", temp.Write("site.yaml", onNode)))["warnings"]![0]);
        Assert.Contains("no displacement", (string?)(await Bridgemon.JsonAsync("check", "--config", Repository.Example("geierlay.yaml")))["warnings"]![0]);
    }

    [Fact]
    public async Task A_simulated_design_crowd_is_replayed_into_trends_and_a_comfort_alert()
    {
        await Bridgemon.JsonAsync("simulate", "--config", Slab, "--walkers", "1", "--crowd", "setra", "--speed", "0.2", "--duration", "140", "--out", temp["walk.csv"]);

        var result = await Bridgemon.JsonAsync("replay", temp["walk.csv"], "--config", Slab, "--window", "70", "--data", temp["data"]);

        Assert.Equal("comfort", (string?)Assert.Single(result["alerts"]!.AsArray())!["kind"]);
        var load = Latest("load");
        Assert.Equal(("mode1", "N", 1), (load.Tags["load"], load.Tags["unit"], load.Fields["static_part"]));
        Assert.Equal(1.98, load.Fields["pacing_hz"], 0.01);
        Assert.Equal(1, load.Fields["ratio_setra"], 0.15);
        Assert.Equal(Math.Sqrt(0.5), Latest("virtual_sensor", "acceleration").Fields["rms"] / Latest("comfort").Fields["rms_ms2"], 0.03);
        Assert.Equal("exceeded", Latest("comfort").Text!["en1990"]);
    }

    [Fact]
    public async Task With_no_model_a_replay_gives_lock_in_and_a_cables_tension()
    {
        var stay = new LoadedSpan([(0.95, 0.01, 2500), (1.9, 0.01, 2500), (2.85, 0.01, 2500)], [("stay.z", Quantity.Acceleration, 0.1)]);
        var random = new Random(1);
        var data = stay.Record((_, _) => 100 * (random.NextDouble() - 0.5), 20, 600).Data;
        double[] sway = [.. Enumerable.Range(0, data.Length).Select(index => 0.13 * double.SinPi(1.5 * index / 20) + 0.01 * random.NextDouble())];
        CsvWriter.Write(temp["a.csv"], data with { Channels = [.. data.Channels, new("deck.y", Quantity.Acceleration)], Samples = [.. data.Samples, sway] });
        var config = temp.Write("site.yaml", Site + "cables: [{ name: stay, span: 100, mass: 50, tension: 2e6, channels: [stay.z] }]");

        var result = await Bridgemon.JsonAsync("replay", temp["a.csv"], "--config", config, "--data", temp["data"]);

        Assert.Contains("lock-in", (string?)Assert.Single(result["alerts"]!.AsArray())!["message"]);
        Assert.Equal(1, Latest("comfort", "deck.y").Fields["lock_in_risk"]);
        Assert.Equal(50 * 190.0 * 190, Latest("cable").Fields["tension_n"], 2e4);
    }

    [Fact]
    public async Task The_Geierlay_example_gives_the_papers_cable()
    {
        var result = await Bridgemon.JsonAsync("cables", "--config", Repository.Example("geierlay.yaml"), "--frequencies", "0.244,0.326,0.447");

        var cable = (JsonObject)result["cables"]![0]!;
        Assert.Equal(120.63, (double)cable["irvine"]!, 0.005);
        Assert.Equal(1637.64e3, (double)cable["measured"]!["tension_n"]!["value"]!, 5e3);
    }

    private string Walk()
    {
        CsvWriter.Write(temp["walk.csv"], LoadedSpan.Slab.Record(LoadedSpan.Walker(4), 100, 8).Data);
        return temp["walk.csv"];
    }

    private double[] Column(string file, int column) => [.. File.ReadLines(temp[file]).Skip(1).Select(line => double.Parse(line.Split(',')[column]))];

    private TrendPoint Latest(string measurement, string? tag = null)
    {
        using var folder = DataFolder.Open(temp["data"], site: null);
        var trends = folder.Store.Trends;
        return trends.Latest(trends.Series().Single(series => series.Measurement == measurement && (tag is null || series.Tags.Values.Contains(tag))).Id)!;
    }
}
