using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Host.Tests.Commands;

public sealed class ReplayCommandTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(700, "--window 200", 3)]
    [InlineData(700, "--window 200 --step 100", 6)]
    [InlineData(300, "", 1)]
    public async Task Full_windows_are_analysed_and_a_lone_short_file_is_analysed_whole(double lengthS, string options, int windows)
    {
        var result = await Bridgemon.JsonAsync(["replay", Table("a.csv", 0, lengthS), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(windows, (int)result["windows"]!);
        Assert.Empty(result["alerts"]!.AsArray());
    }

    [Fact]
    public async Task An_unreadable_file_is_named_and_a_record_that_cannot_be_analysed_says_why()
    {
        Table("in/a.csv", 0, 300);
        Table("in/b.csv", 7200, 0.5);
        temp.Write("in/c.csv", "time [s],n1 [m/s2]\n1767235600,1\n1767235601,2\n1767235602,two\n");

        var result = await Bridgemon.JsonAsync("replay", temp["in"]);

        Assert.Equal(1, (int)result["windows"]!);
        Assert.Contains("c.csv, line 4", (string?)Assert.Single(result["unreadable"]!.AsArray()));
        Assert.Contains("short", (string?)Assert.Single(result["not_analysed"]!.AsArray())!["reason"]);
    }

    [Fact]
    public async Task A_data_folder_takes_each_window_once()
    {
        string[] arguments = ["replay", Table("a.csv", 0, 400), "--window", "200", "--data", temp["data"]];

        var (first, second) = (await Bridgemon.JsonAsync(arguments), await Bridgemon.JsonAsync(arguments));

        Assert.Equal((2, 0, 2), ((int)first["windows"]!, (int)second["windows"]!, (int)second["windows_already_stored"]!));
    }

    [Theory]
    [InlineData("[a1, a2]", new[] { 2.0, 5 })]
    [InlineData("[]", new[] { 2.0, 3, 5, 9 })]
    public async Task The_roll_off_of_a_resampled_channel_gives_no_mode(string channels, double[] expectedHz)
    {
        CsvWriter.Write(temp["slow.csv"], (RandomStructure.Deck(2, 20, 300, 2, 5) with { Noise = 0.3 }).Record(seed: 1));
        CsvWriter.Write(temp["fast.csv"], RandomStructure.Deck(5, 50, 300, 3, 9).Record(seed: 2).Select(["a3", "a4", "a5"]));
        var settings = temp.Write("site.yaml", $"site: s\nanalysis:\n  channels: {channels}\nwindow:\n  length: 250\n");

        var result = await Bridgemon.JsonAsync("replay", temp["slow.csv"], temp["fast.csv"], "--config", settings);

        Assert.Equal(expectedHz, result["last_window"]!["modes"]!.AsObject().Select(mode => Math.Round((double)mode.Value!["frequency_hz"]!)).Order());
    }

    private string Table(string name, double offsetS, double lengthS)
    {
        var model = BuiltInBridge.Settings.Build();
        var blocks = new Campaign(model, new Scenario { RateHz = 20, StartS = 1767225600 }).Record(offsetS, lengthS);
        return temp.Write(name, $"time [s],{string.Join(',', model.Sensors.Select(sensor => $"{sensor.Name} [m/s2]"))}\n{string.Concat(blocks.Select(WireFormats.Lines))}");
    }
}
