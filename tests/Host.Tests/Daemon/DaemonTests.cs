using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Host.Tests.Daemon;

public sealed class DaemonTests
{
    private const string Folder = "site: north\nwindow: { length: 200, step: 200 }\nsources: [{ type: folder, path: inbox, settle: 0.2 }]";

    [Fact]
    public async Task A_bad_file_is_set_aside_a_good_one_is_analysed_once_and_a_second_process_is_refused()
    {
        using var daemon = new RunningDaemon(Folder);
        var rows = string.Concat(new Campaign(BuiltInBridge.Settings.Build(), new Scenario { RateHz = 20, StartS = 1767225600 }).Record(0, 420).Select(WireFormats.Lines));
        daemon.Folder.Write("inbox/bad.csv", "time [s],a [g]\n0,1\n1,2\n2,x3\n3,4\n");
        daemon.Folder.Write("inbox/good.csv", $"time [s],a [m/s2],b [m/s2],c [m/s2],d [m/s2],e [m/s2]\n{rows}");
        await daemon.StartAsync();

        await daemon.UntilAsync(async () => await daemon.MetricsAsync() is { } now && now.Sum("windows_total", "analysed") == 2 && now.Sum("dropped_total") == 1, "both files");
        Assert.Contains(daemon.Data, await Bridgemon.RefusalAsync("run", "--config", daemon.Config));
        Assert.Equal(0, await daemon.Child.TerminateAsync());

        var reason = JsonNode.Parse(File.ReadAllText(Assert.Single(Directory.GetFiles(Path.Combine(daemon.Data, "set-aside"), "*.reason.json"))))!;
        Assert.Contains("line 4", reason.ToJsonString());
        var again = await Bridgemon.JsonAsync("replay", daemon.Data, "--window", "100");
        Assert.Equal(4, (int)again["windows"]!);
    }

    [Fact]
    public async Task Systemd_is_told_of_readiness_life_and_the_stop()
    {
        using var daemon = new RunningDaemon(Folder);
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(daemon.Folder["notify"]));
        var heard = new HashSet<string>();
        async Task UntilHeardAsync(string message)
        {
            for (var buffer = new byte[256]; !heard.Contains(message);)
            {
                heard.Add(Encoding.UTF8.GetString(buffer, 0, await systemd.ReceiveAsync(buffer).WaitAsync(TimeSpan.FromSeconds(120))));
            }
        }

        daemon.Launch(new Dictionary<string, string> { ["NOTIFY_SOCKET"] = daemon.Folder["notify"], ["WATCHDOG_USEC"] = "1500000" });
        await UntilHeardAsync("READY=1");
        await UntilHeardAsync("WATCHDOG=1");
        var stopped = daemon.Child.TerminateAsync();
        await UntilHeardAsync("STOPPING=1");

        Assert.Equal(0, await stopped);
    }

    [Fact]
    public async Task No_secret_reaches_the_log_or_the_page_while_its_server_is_absent()
    {
        const string Secret = "correct-horse-battery";
        using var daemon = new RunningDaemon($$"""
            site: north
            sources: [{ type: mqtt, host: 127.0.0.1, port: {{Loopback.FreePort()}}, topic: a, user: u, password: "env:SECRET" }]
            influxdb: { url: "http://127.0.0.1:{{Loopback.FreePort()}}", bucket: b, token: "env:SECRET" }
            """);
        daemon.Launch(new Dictionary<string, string> { ["SECRET"] = Secret, ["BRIDGEMON_DEBUG"] = "1" });

        await daemon.UntilAsync(async () => daemon.Child.Errors.Contains("InfluxDB") && await daemon.MetricsAsync() is not null, "the database to be missed");

        Assert.False(await daemon.IsHealthyAsync());
        string[] shown = [daemon.Child.Errors, await daemon.Http.GetStringAsync("/api/status"), await daemon.Http.GetStringAsync("/api/gateway"), (await daemon.MetricsAsync())!.Text];
        Assert.All(shown, text => Assert.DoesNotContain(Secret, text));
    }
}
