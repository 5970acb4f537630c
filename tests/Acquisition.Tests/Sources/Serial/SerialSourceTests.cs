using BridgeMonitor.Acquisition.Sources.Serial;

namespace BridgeMonitor.Acquisition.Tests.Sources.Serial;

public class SerialSourceTests
{
    private static SerialSourceSettings Settings(string port) => new() { Port = port, Sensor = "deck", Rate = 100, Unit = "m/s2" };

    private static string Lines(int first, int count) => string.Concat(Enumerable.Range(first, count).Select(number => $"{number},0.5,9.81\r\n"));

    private static void AssertNoOverlap(LiveHarness live) =>
        Assert.All(live.Blocks.Zip(live.Blocks.Skip(1)), pair => Assert.True(pair.Second.StartS > pair.First.EndS - 1e-4));

    [Fact]
    public async Task Lines_written_at_once_are_stamped_at_the_rate_and_a_restart_reuses_no_time()
    {
        using var cable = await PtyPair.StartAsync();
        await using var live = new LiveHarness();
        await live.OpenAsync(Settings(cable.Port));
        await cable.WriteAsync("ADXL345 rev 2 ready\r\n" + Lines(0, 30000));
        await live.UntilSamplesAsync(30000);
        Assert.Equal(300, live.Blocks.Last().EndS - live.Blocks.First().StartS, 1e-4);

        await live.StopAsync();
        await live.OpenAsync(Settings(cable.Port));
        await cable.WriteAsync(Lines(30000, 10));
        await live.UntilSamplesAsync(30010);

        Assert.Equal(Enumerable.Range(0, 30010).Select(number => (double)number), live.FirstChannel);
        Assert.Equal("ADXL345 rev 2 ready\n"u8.ToArray(), Assert.Single(live.Rejected).Content);
        AssertNoOverlap(live);
    }

    [Fact]
    public async Task The_port_is_opened_once_it_appears_and_again_after_an_unplug()
    {
        using var cable = await PtyPair.StartAsync();
        await cable.UnplugAsync();
        await using var live = new LiveHarness();
        live.Start(Settings(cable.Port));
        for (var round = 0; round < 2; round++)
        {
            await live.UntilProblemAsync("plugged in");
            await cable.PlugInAsync();
            await live.UntilOpenAsync();
            await cable.WriteAsync(Lines(10 * round, 10));
            await live.UntilSamplesAsync(10 * round + 10);
            await cable.UnplugAsync();
        }

        Assert.Equal(20, live.FirstChannel.Length);
        AssertNoOverlap(live);
    }

    [Fact]
    public async Task Silence_reopens_the_port_and_shows_as_a_gap()
    {
        using var cable = await PtyPair.StartAsync();
        await using var live = new LiveHarness();
        await live.OpenAsync(Settings(cable.Port) with { Silence = 0.5 });
        await Wait.UntilAsync(async () =>
        {
            await cable.WriteAsync(Lines(0, 2) + "1,2");
            await Task.Delay(800);
            return live.Blocks.Count >= 2 && live.Rejected.Any(rejected => rejected.Reason.Contains("port"));
        }, "the port to be reopened");

        Assert.True(live.Blocks.Last().EndS - live.Blocks.First().StartS > 0.5);
    }

    [Fact]
    public void Settings_name_every_key_at_fault()
    {
        var settings = Settings("port") with { Unit = "furlong", Channels = ["time", "x", "x"], Units = new Dictionary<string, string> { ["t"] = "degC" } };
        Assert.Equal(["channels", "time_unit", "unit", "units.t"], settings.Check().Select(problem => problem.Key));
    }
}
