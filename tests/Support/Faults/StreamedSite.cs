using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Support.Faults;

/// <summary>
/// A whole site on loopback. The simulated two-span bridge loses 30% at its middle support; its western sensors publish to a real broker
/// and its eastern ones write to a pty, and the real daemon feeds a real database and a subscriber.
/// </summary>
internal sealed class StreamedSite : IDisposable
{
    public const double StartS = 1767225600;
    public const double RateHz = 20;
    public const double WindowS = 400;
    public const double StepS = 200;
    public const int Windows = 84;
    public const double LossAtS = StartS + 54 * StepS;
    public const string Topic = "sensors/west";
    private const double PacketS = 20;

    private StreamedSite(Mosquitto broker, DatabaseServer database, PtyPair cable, MqttTestClient client)
    {
        (Broker, Database, Cable, Client) = (broker, database, cable, client);
        var example = File.ReadAllText(Repository.Example("two-span.yaml"));
        var model = West.Select(id => ("west", id)).Concat(East.Select(id => ("east", id)))
            .Aggregate(example[example.IndexOf("\nmodel:")..], (text, channel) => text.Replace($"    {channel.id}:", $"    {channel.Item1}.{channel.id}:"));
        // The data runs hundreds of times faster than the clock, so a restart lasts an hour of it and no stamp is near the present.
        Daemon = new($$"""
            site: two-span
            window: { length: {{WindowS}}, step: {{StepS}}, wait: 3600 }
            baseline: { windows: 50 }
            clock: { tolerance: 1e10 }
            sources:
              - { type: mqtt, host: 127.0.0.1, port: {{broker.Port}}, topic: "sensors/#", format: json }
              - { type: serial, port: {{cable.Port}}, sensor: east, rate: {{RateHz}}, unit: m/s2, channels: [time, n10, n13], time_unit: s, silence: 3600 }
            influxdb: { url: "{{database.Url}}", {{(database is Influxd ? "database: bridge" : "bucket: bridge, org: county, token: not-checked")}} }
            {{model}}
            """);
    }

    public static IReadOnlyList<string> West { get; } = ["n1", "n4", "n7"];

    public static IReadOnlyList<string> East { get; } = ["n10", "n13"];

    /// <summary>All that the sensors record: every window, and a little more.</summary>
    public static IReadOnlyList<SampleBlock> Packets { get; } = Record();

    public Mosquitto Broker { get; }

    public DatabaseServer Database { get; }

    public PtyPair Cable { get; }

    /// <summary>Publishes for the western sensors, and is subscribed to the alerts.</summary>
    public MqttTestClient Client { get; }

    public RunningDaemon Daemon { get; }

    /// <param name="version">1 for InfluxDB, and 2 for VictoriaMetrics on that version's write path.</param>
    public static async Task<StreamedSite> StartAsync(int version = 1)
    {
        var broker = await Mosquitto.StartAsync();
        DatabaseServer database = version == 1 ? await Influxd.StartAsync() : await VictoriaMetrics.StartAsync();
        var site = new StreamedSite(broker, database, await PtyPair.StartAsync(), await broker.ConnectAsync("bridgemon/two-span/alerts"));
        await site.Daemon.StartAsync();
        return site;
    }

    public Task PublishAsync(SampleBlock packet) => Client.PublishAsync(Topic, WireFormats.JsonMessage("west", packet.Select(West)));

    /// <param name="keep">Which rows to send, by their time; null for all.</param>
    public Task WriteSerialAsync(SampleBlock packet, Func<double, bool>? keep = null) =>
        Cable.WriteAsync(string.Concat(WireFormats.Lines(packet.Select(East)).Split('\n')[..^1].Where((_, i) => keep?.Invoke(packet.TimeAt(i)) ?? true).Select(line => line + "\n")));

    /// <summary>Waits until every window is stored and all is delivered, then stops the daemon as systemd would.</summary>
    public async Task FinishAsync()
    {
        await Daemon.UntilAsync(async () => await Daemon.MetricsAsync() is { } metrics
            && metrics.Sum("windows_total") >= Windows && metrics.Sum("queue_depth") + metrics.Sum("outbox_items") == 0, "every window to be delivered", 600);
        Xunit.Assert.Equal(0, await Daemon.Child.TerminateAsync());
    }

    public void Dispose()
    {
        foreach (var part in (IDisposable[])[Daemon, Client, Cable, Database, Broker])
        {
            part.Dispose();
        }
    }

    private static List<SampleBlock> Record()
    {
        var scenario = new Scenario { RateHz = RateHz, StartS = StartS, Losses = new Dictionary<int, double> { [1] = 0.3 }, LossAtS = LossAtS - StartS };
        var campaign = new Campaign(BuiltInBridge.Settings.Build(), scenario);
        var count = (int)((WindowS + (Windows - 0.2) * StepS) / PacketS);
        return [.. Enumerable.Range(0, count).SelectMany(packet => campaign.Record(packet * PacketS, PacketS))];
    }
}
