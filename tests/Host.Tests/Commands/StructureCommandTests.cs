using System.Text.Json.Nodes;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures.Updating;
using BridgeMonitor.Support;

namespace BridgeMonitor.Host.Tests.Commands;

public class StructureCommandTests
{
    private const string Beam = "type: beam, spans: [10], modulus: 3e10, inertia: 1, mass_per_length: 1000";
    private const string Ends = "supports: [{ name: a, node: 1 }, { name: b, node: 11 }]";
    private const string Header = "%%MatrixMarket matrix coordinate real ";

    [Theory]
    [InlineData("pier-forced")]
    [InlineData("pier-ambient")]
    public async Task Pier_finds_the_true_values_of_the_reference_recordings(string name)
    {
        var truth = JsonNode.Parse(File.ReadAllText(Repository.Recording("synthetic/truth.json")))![$"{name}.csv"]!.AsObject();
        var starts = SettingsFile.Load(Repository.Example($"{name}.yaml")).Model!.Parameters;

        var result = await Bridgemon.JsonAsync("pier", Repository.Recording($"synthetic/{name}.csv"), "--config", Repository.Example($"{name}.yaml"));

        Assert.All(truth, p => Assert.Equal(1, (double)result["parameters"]![p.Key]!["value"]! / (double)p.Value!, p.Key.EndsWith("stiffness") ? 0.02 : 0.05));
        Assert.All(starts, p => Assert.True(Math.Abs(p.Value.Start / (double)truth[p.Key]! - 1) >= 0.2));
        Assert.Equal(Math.Tau * 53712460, (double)result["impedance"]![1]!["sway"]!["imaginary"]!["value"]!, 1e7);
    }

    [Fact]
    public async Task Model_says_what_the_sensors_can_identify()
    {
        var full = await Bridgemon.JsonAsync("model", "--config", Repository.Example("two-span.yaml"));
        var oneMode = await Bridgemon.JsonAsync("model", "--config", Repository.Example("two-span.yaml"), "--modes", "1");

        Assert.Equal(13, full["modes"]!.AsArray().Count);
        Assert.All(full["parameters"]!.AsObject(), p => Assert.True((bool)p.Value!["identifiable"]!));
        Assert.False((bool)oneMode["parameters"]!["beta"]!["identifiable"]!);
        Assert.Null(oneMode["parameters"]!["beta"]!["value"]);
    }

    [Fact]
    public async Task Foundation_gives_the_coefficients_and_refuses_by_name()
    {
        string[] piles = ["foundation", "--per-side", "3", "--diameter", "1", "--length", "20", "--shear-velocity", "250"];

        var result = await Bridgemon.JsonAsync([.. piles, "--spacing", "3", "--frequency", "12"]);

        Assert.Equal(15, result["omega"]!.AsArray().Count);
        Assert.Equal(53_733e3, (double)result["impedance"]![0]!["imaginary"]![0]![0]! / (Math.Tau * 12), 1e3);
        Assert.Contains("up to 10 Hz", (string)result["warnings"]![0]!);
        Assert.Contains("--spacing", await Bridgemon.RefusalAsync(piles));
    }

    [Fact]
    public async Task Simulate_writes_hourly_tables_that_read_back()
    {
        using var folder = new TempFolder();

        var result = await Bridgemon.JsonAsync("simulate", "--hours", "2", "--duration", "90", "--temperature-swing", "10", "--loss", "k_middle=15", "--out", folder["inbox"]);

        var channels = (await Bridgemon.JsonAsync("inspect", (string)result["files"]![1]!))["channels"]!.AsArray();
        Assert.True((bool)result["simulated"]!);
        Assert.Equal(["air", "n1", "n10", "n13", "n4", "n7"], channels.Select(channel => (string)channel!["id"]!).Order());
        Assert.Equal(("2026-01-01T01:00:00Z", 1800), ((string)channels[0]!["start"]!, (int)channels[0]!["samples"]!));
        Assert.Contains("no parameter 'k'", await Bridgemon.RefusalAsync("simulate", "--loss", "k=15", "--out", folder["x.csv"]));
    }

    [Theory]
    [InlineData("k_left")]
    [InlineData("k_middle")]
    [InlineData("k_right")]
    public void A_15_percent_loss_in_an_ambient_campaign_is_put_on_its_spring(string spring)
    {
        const int Windows = 5;
        var bridge = BuiltInBridge.Settings.Build();
        var campaign = new Campaign(bridge, new() { RateHz = 20, TrafficSwing = 4, Losses = new Dictionary<int, double> { [bridge.IndexOf(spring)] = 0.15 }, LossAtS = Windows * 3600 });
        var updater = new ModelUpdater(SettingsFile.Load(Repository.Example("two-span.yaml")).BuildModel()!);

        var updates = Enumerable.Range(0, 2 * Windows).Select(hour => updater.Update(new ModalIdentifier(new()).Identify(campaign.Whole(hour * 3600, 600)).Modes)).ToList();

        double Mean(IEnumerable<ModelUpdate> windows, string name) => windows.Average(update => update.Parameters[name].Value!.Value);
        Assert.All(["k_left", "k_middle", "k_right", "modulus"], name =>
            Assert.Equal(name == spring ? -15 : 0, 100 * (Mean(updates.Skip(Windows), name) / Mean(updates.Take(Windows), name) - 1), 4.0));
    }

    [Theory]
    [InlineData($"{Beam}, {Ends}, sensors: {{ mid: {{ node: 14 }} }}", "model.sensors.mid.node: there is no node 14")]
    [InlineData($"{Beam}, {Ends}, sensors: {{ mid: {{ at: 10.5 }} }}", "model.sensors.mid.at: 10.5 m is not on the beam")]
    [InlineData($"{Beam}, supports: [{{ name: a, node: 1 }}]", "model: is unstable: nothing holds")]
    [InlineData($"{Beam}, supports: [{{ name: a, node: 1, stiffness: k }}]", "model.supports[0].stiffness: 'k' is neither a number")]
    [InlineData($"{Beam}, {Ends}, parameters: {{ k: {{ start: 1 }} }}", "model.parameters.k: is not used")]
    [InlineData($"{Beam}, {Ends}, node_mass: -5", "model.node_mass: must not be negative")]
    [InlineData($"{Beam}, {Ends}, damping: {{ ratio: 2 }}", "model.damping.ratio: must be below 1")]
    [InlineData($"type: beam, spans: [10], modulus: 3e10, inertia: 1, {Ends}", "model: has no mass")]
    [InlineData("type: modes, modes: [{ frequency: 1, damping: 0.01, shape: { b: 1 } }], sensors: { a: {} }", "model.modes[0].shape: has no value for a")]
    public void A_faulty_model_is_refused_with_the_items_name(string model, string message) =>
        Assert.Contains($"line 2: {message}", Assert.Throws<InputException>(() => SettingsFile.Parse($"site: x\nmodel: {{ {model} }}", "site.yaml")).Message);

    [Theory]
    [InlineData("symmetric\n2 2 3\n1 1 2\n2 1 -1\n2 2 2", null)]
    [InlineData("general\n2 2 3\n1 1 2\n2 1 -1\n2 2 2", "k.mtx is not symmetric at row 2, column 1")]
    [InlineData("symmetric\n2 2 3\n1 1 1\n2 1 -1\n2 2 1", "unstable: nothing holds row")]
    [InlineData("symmetric\n3 3 1\n1 1 1", "k.mtx has 3 rows, but the first mass matrix has 2")]
    public void Matrices_are_read_from_beside_the_settings_and_checked(string stiffness, string? message)
    {
        using var folder = new TempFolder();
        folder.Write("m.mtx", Header + "symmetric\n2 2 2\n1 1 1\n2 2 1");
        folder.Write("k.mtx", Header + stiffness);
        var site = SettingsFile.Load(folder.Write("site.yaml", "site: x\nmodel: { type: matrices, mass: [{ file: m.mtx }], stiffness: [{ file: k.mtx, scale: 100 }] }"));

        if (message is null)
        {
            Assert.Equal(Math.Sqrt(300), site.BuildModel()!.Assemble([]).Modes().Omega(1), 1e-9);
        }
        else
        {
            Assert.Contains(message, Assert.Throws<InputException>(site.BuildModel).Message);
        }
    }
}
