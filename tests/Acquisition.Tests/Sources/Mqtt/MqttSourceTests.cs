using BridgeMonitor.Acquisition.Sources.Mqtt;
using BridgeMonitor.Acquisition.Tests.Formats.Messages;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Acquisition.Tests.Sources.Mqtt;

public class MqttSourceTests
{
    private static MqttSourceSettings Settings(Mosquitto broker) =>
        new() { Port = broker.Port, Topic = "#", Tls = broker.Settings.Tls, CaFile = broker.Settings.CaFile, User = broker.Settings.User, Password = broker.Settings.Password };

    private static async Task PublishAsync(Mosquitto broker, int first, int count)
    {
        using var sensor = await broker.ConnectAsync();
        foreach (var number in Enumerable.Range(first, count))
        {
            await sensor.PublishAsync("sensors/deck", $$$"""{"sensor":"deck","time":{{{number}}},"rate":1,"unit":"m/s2","channels":{"z":[{{{number}}}]}}""");
        }
    }

    private static IEnumerable<double> Numbers(int first, int count) => Enumerable.Range(first, count).Select(number => (double)number);

    [Fact]
    public async Task A_bad_message_is_set_aside_once_and_our_own_topics_are_ignored()
    {
        using var broker = await Mosquitto.StartAsync();
        await using var live = new LiveHarness();
        await live.OpenAsync(Settings(broker));
        using var sensor = await broker.ConnectAsync();
        await sensor.PublishAsync("bridgemon/test/alerts", """{"kind":"comfort"}""");
        await sensor.PublishAsync("sensors/deck", "{broken");
        await PublishAsync(broker, 0, 1);
        await live.UntilSamplesAsync(1);

        await live.StopAsync();
        await live.OpenAsync(Settings(broker));
        await PublishAsync(broker, 1, 1);
        await live.UntilSamplesAsync(2);

        Assert.Equal("{broken"u8.ToArray(), Assert.Single(live.Rejected).Content);
        Assert.Equal([0, 1], live.FirstChannel);
        Assert.All(live.Blocks, block => Assert.True(block.ArrivalS > 1e9 && block.Channels[0].Sensor == "deck"));
    }

    [Fact]
    public async Task Reading_runs_ahead_of_the_disk_and_what_never_reached_it_comes_again()
    {
        using var broker = await Mosquitto.StartAsync();
        await using var live = new LiveHarness { Durable = block => block.StartS == 30 ? new TaskCompletionSource().Task : Task.CompletedTask };
        await live.OpenAsync(Settings(broker));
        await PublishAsync(broker, 0, 100);
        await live.UntilSamplesAsync(100);
        await live.StopAsync();

        live.Blocks.Clear();
        live.Durable = _ => Task.CompletedTask;
        await live.OpenAsync(Settings(broker));
        await live.UntilSamplesAsync(70);

        Assert.Equal(Numbers(30, 70), live.FirstChannel);
    }

    [Fact]
    public async Task A_message_that_could_not_be_stored_comes_again()
    {
        using var broker = await Mosquitto.StartAsync();
        var writes = 0;
        await using var live = new LiveHarness { Durable = _ => writes++ == 0 ? Task.FromException(new IOException("disk full")) : Task.CompletedTask };
        await live.OpenAsync(Settings(broker));
        await PublishAsync(broker, 7, 1);
        await live.UntilSamplesAsync(2);

        Assert.Equal([7, 7], live.FirstChannel);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(3)]
    public async Task Nothing_is_lost_while_the_monitor_or_the_broker_is_away(int version)
    {
        using var broker = await Mosquitto.StartAsync();
        var settings = Settings(broker) with { Version = version };
        await using var live = new LiveHarness();
        await live.OpenAsync(settings);
        await live.StopAsync();
        await PublishAsync(broker, 0, 50);
        await broker.StopAsync();

        live.Start(settings);
        await live.UntilProblemAsync("cannot connect");
        await broker.StartAgainAsync();
        await live.UntilSamplesAsync(50);
        await broker.StopAsync();
        await Wait.UntilAsync(() => !live.Source.IsOpen, "the loss to be noticed");
        await broker.StartAgainAsync();
        await PublishAsync(broker, 50, 50);
        await Wait.UntilAsync(() => live.FirstChannel.Contains(99), "the last message");

        Assert.Equal(Numbers(0, 100), live.FirstChannel.Distinct());
    }

    [Fact]
    public async Task Tls_and_a_password_work_and_a_wrong_one_of_either_is_named()
    {
        using var broker = await Mosquitto.StartAsync(tls: true, password: "right");
        await using var live = new LiveHarness();
        live.Start(Settings(broker) with { Password = new Secret("wrong") });
        await live.UntilProblemAsync("check user and password");
        await live.StopAsync();
        live.Start(Settings(broker) with { CaFile = null });
        await live.UntilProblemAsync("certificate");
        await live.StopAsync();

        await live.OpenAsync(Settings(broker));
        await PublishAsync(broker, 3, 1);
        await live.UntilSamplesAsync(1);
        Assert.Equal([3], live.FirstChannel);
    }

    [Fact]
    public async Task CpSens_metadata_is_remembered_across_a_restart()
    {
        using var broker = await Mosquitto.StartAsync();
        await using var live = new LiveHarness();
        await live.OpenAsync(Settings(broker));
        using var sensor = await broker.ConnectAsync();
        await sensor.PublishAsync(CpSensTests.Stream + "/metadata", CpSensTests.Metadata);
        await sensor.PublishAsync(CpSensTests.Stream + "/data", CpSensTests.Packet(0, 1));
        await live.UntilSamplesAsync(1);
        await live.StopAsync();

        await sensor.PublishAsync(CpSensTests.Stream + "/data", CpSensTests.Packet(1, 2));
        await live.OpenAsync(Settings(broker));
        await live.UntilSamplesAsync(2);

        Assert.Equal([9.80665, 2 * 9.80665], live.FirstChannel);
    }

    [Theory]
    [InlineData("a/#/b", null, "topic")]
    [InlineData("a+", null, "topic")]
    [InlineData("bridgemon/#", null, "topic")]
    [InlineData("weather/+", "air", "channel")]
    public void Settings_that_cannot_work_are_refused(string topic, string? channel, string key) =>
        Assert.Equal(key, Assert.Single(new MqttSourceSettings { Topic = topic, Channel = channel }.Check()).Key);
}
