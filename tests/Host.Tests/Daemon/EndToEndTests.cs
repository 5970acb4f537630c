using System.Text.Json.Nodes;
using BridgeMonitor.Support.Faults;

namespace BridgeMonitor.Host.Tests.Daemon;

/// <summary>A simulated bridge, through a real broker and a pty, to a real database and a subscriber.</summary>
public sealed class EndToEndTests
{
    [Fact]
    public async Task A_loss_at_one_support_reaches_the_database_and_a_subscriber()
    {
        using var site = await StreamedSite.StartAsync();

        await site.Client.PublishAsync(StreamedSite.Topic, "not a message");
        foreach (var packet in StreamedSite.Packets)
        {
            await site.PublishAsync(packet);
            await site.WriteSerialAsync(packet);
        }
        await site.FinishAsync();

        var alert = JsonNode.Parse((await site.Client.WaitForAsync(_ => true)).Text)!;
        Assert.Equal(("two-span", "stiffness-change", "k_middle"), ((string?)alert["site"], (string?)alert["kind"], (string?)alert["parameter"]));
        Assert.InRange((double)alert["change_percent"]!, -36, -24);
        Assert.True(UtcTime.ToSeconds((DateTimeOffset)alert["time"]!) > StreamedSite.LossAtS);

        var influx = (Influxd)site.Database;
        var modes = await influx.QueryAsync("bridge", "SELECT * FROM mode");
        var windowEndsUs = Enumerable.Range(0, StreamedSite.Windows).Select(n => (long)((StreamedSite.StartS + StreamedSite.WindowS + n * StreamedSite.StepS) * 1e6));
        Assert.Equal(windowEndsUs, modes.Select(row => (long)row["time"]!).Distinct());
        Assert.All(modes, row => Assert.True((string?)row["site"] == "two-span" && (double)row["frequency_std_hz"]! > 0 && (double)row["damping_ratio"]! > 0));
        Assert.Equal((string?)alert["id"], (string?)Assert.Single(await influx.QueryAsync("bridge", "SELECT * FROM alert"))["id"]);
        Assert.Contains(Directory.EnumerateFiles(Path.Combine(site.Daemon.Data, "set-aside")), file => File.ReadAllText(file) == "not a message");
    }
}
