using System.Text.RegularExpressions;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Sources.Folder;
using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Tests.Commands;

public sealed partial class InitCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static StarterSettings Starter(string channel, double rateHz, params double[] lengthsS)
    {
        var blocks = lengthsS.Select((lengthS, day) =>
            new SampleBlock([new(channel, Quantity.Unknown)], day * 86400, rateHz, [new double[(int)(lengthS * rateHz)]])
            {
                File = new("a.csv"),
                TimeQuality = TimeQuality.Absent,
            });
        return new("bridge.yaml", "north", ["inbox"], new(), new RecordingSurvey(blocks));
    }

    [Fact]
    public async Task From_logger_cards_init_and_run_give_the_modes_with_no_editing()
    {
        using var daemon = new RunningDaemon("");
        var address = File.ReadAllText(daemon.Config);
        var written = await Bridgemon.JsonAsync("init", Repository.Recording("synthetic/loggers"), "--out", daemon.Config, "--force");
        Assert.Equal($"bridgemon run --config {daemon.Config}", (string?)written["next"]);

        // Only the port is the test's own.
        File.AppendAllText(daemon.Config, address);
        await daemon.StartAsync();
        await daemon.UntilAsync(() => Task.FromResult(FirstWindow().IsMatch(daemon.Child.Output + daemon.Child.Errors)), "the first window");
        Assert.InRange(int.Parse(FirstWindow().Match(daemon.Child.Output + daemon.Child.Errors).Groups[1].Value), 6, 8);
    }

    [Fact]
    public async Task Flags_are_kept_and_an_existing_file_is_never_overwritten_unasked()
    {
        var table = folder.Write("cards #1/it's.csv", "a,b\n" + string.Concat(Enumerable.Repeat("0.5,0.25\n0.25,0.5\n", 500)));
        string[] init = ["init", folder["cards #1"], "--out", folder["site.yaml"]];
        Assert.Contains("--rate", await Bridgemon.RefusalAsync(init));

        await Bridgemon.JsonAsync([.. init, "--rate", "10", "--unit", "g", "--start", "2026-03-01T04:00:00Z"]);
        var site = SettingsFile.Load(folder["site.yaml"], forDaemon: true);
        Assert.Equal(new InputSettings { Rate = 10, Unit = "g", Start = DateTimeOffset.Parse("2026-03-01T04:00:00Z") }, site.Input);
        Assert.Equal(("cards--1", Path.GetDirectoryName(table), 90), (site.Site, ((FolderSettings)site.Sources[0]).Path, site.Window.Length));

        Assert.Contains("--force", await Bridgemon.RefusalAsync([.. init, "--rate", "20"]));
        Assert.Equal(10, SettingsFile.Load(folder["site.yaml"]).Input.Rate);
    }

    [Theory]
    [InlineData(100, new[] { 3600.0 }, 600, 60)]
    [InlineData(20, new[] { 2400.0, 30 }, 1200, 120)]
    [InlineData(20, new[] { 30_000.0 }, 1200, 600)]
    [InlineData(100, new[] { 200.0, 200, 200, 700 }, 180, 18)]
    public void The_window_is_one_that_the_recordings_fill(double rateHz, double[] lengthsS, double lengthS, double stepS)
    {
        var window = Starter("a", rateHz, lengthsS).Window;
        Assert.Equal((lengthS, stepS), (window.Length, window.Step));
    }

    [Fact]
    public void Every_example_works_once_uncommented_whatever_a_channel_is_called()
    {
        const string Channel = "a \"b\" \\ #c: [d]\nsite: e";
        var site = SettingsFile.Parse(ExampleMark().Replace(Starter(Channel, 100, 60).Text, ""), "bridge.yaml", forDaemon: true);
        Assert.Equal(("north", 2, Channel, "m/s2"), (site.Site, site.Sources.Count, site.Sensors[0].Id, site.Input.Unit));
        Assert.Single(site.Alerts.Subscribers);
    }

    [GeneratedRegex(@"analysed, (\d+) modes")]
    private static partial Regex FirstWindow();

    [GeneratedRegex(@"^#(?=[a-z]|  \S|    -)", RegexOptions.Multiline)]
    private static partial Regex ExampleMark();
}
