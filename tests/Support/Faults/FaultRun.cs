using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Journaling;
using MathNet.Numerics.Statistics;
using Xunit;

namespace BridgeMonitor.Support.Faults;

/// <summary>
/// Streams a bridge while the daemon is killed, the broker restarted, the database stopped and the cable pulled, all at seeded places.
/// A second, undisturbed run is then sent the same messages and the serial rows that the first could hear, and must end the same.
/// </summary>
/// <param name="outages">How often each of the broker, the database and the cable fails.</param>
internal sealed class FaultRun(int seed, int kills, int outages, int databaseVersion)
{
    // Faults keep clear of the ends, where the run could not show that it has recovered.
    private const int QuietPackets = 12;
    private const int PacketsPerFault = 6;
    private readonly Random random = new(seed);
    private readonly HashSet<int> unheardPackets = [];
    private readonly Dictionary<long, (float, float)> journalled = [];
    private long journalledUpTo;

    private enum Fault
    {
        Kill,
        BrokerRestart,
        DatabaseStop,
        Unplug,
    }

    /// <summary>Fails like a test, or gives a summary.</summary>
    public async Task<string> RunAsync()
    {
        SiteOutcome disturbed, calm;
        using (var site = await StreamedSite.StartAsync(databaseVersion))
        {
            await StreamWithFaultsAsync(site);
            disturbed = await OutcomeAsync(site);
            ReadJournal(site);
        }
        using (var site = await StreamedSite.StartAsync(databaseVersion))
        {
            foreach (var packet in StreamedSite.Packets)
            {
                await site.PublishAsync(packet);
                await site.WriteSerialAsync(packet, timeS => journalled.ContainsKey(Tick(timeS)));
                await (packet.StartS == StreamedSite.StartS ? UntilBothAreHeardAsync(site) : Task.CompletedTask);
            }
            calm = await OutcomeAsync(site);
        }

        var gaps = AssertOnlyUnheardRowsAreMissing(disturbed);
        Assert.Equal(StreamedSite.Windows, disturbed.Windows.Count);
        Assert.Equal(calm.Windows, disturbed.Windows);
        Assert.Contains(disturbed.Alerts, alert => alert is { Kind: AlertKind.StiffnessChange, Parameter: "k_middle" });
        Assert.Equal(calm.Alerts.Select(alert => (alert.Id, alert.State, alert.Time, alert.Message)), disturbed.Alerts.Select(alert => (alert.Id, alert.State, alert.Time, alert.Message)));
        var liveDifference = AssertSamePoints(calm.Numbers(), disturbed.Numbers());
        return $"{kills} kills and {outages} outage(s) each of the broker, the database and the cable: {disturbed.Windows.Count} windows, " +
            $"{disturbed.Points.Count} points and {disturbed.Alerts.Count} alert(s) as in the undisturbed run, and {gaps} serial gaps marked. " +
            $"The live filter's RMS loads differ by a median of {100 * liveDifference:G2}%.";
    }

    /// <summary>
    /// The live filter does not wait for a late sensor and settles anew after a restart, so its numbers are close and not equal.
    /// Gives their median difference.
    /// </summary>
    private static double AssertSamePoints(Dictionary<string, double> expected, Dictionary<string, double> actual)
    {
        static bool IsLive(string key) => key.StartsWith("load ") || key.StartsWith("virtual_sensor ");
        static bool IsLiveRms(string key) => IsLive(key) && key.Contains(" rms ");
        var different = expected.Keys.Union(actual.Keys)
            .Where(key => IsLive(key)
                ? IsLiveRms(key) && expected.ContainsKey(key) != actual.ContainsKey(key)
                : !(expected.TryGetValue(key, out var a) && actual.TryGetValue(key, out var b) && Math.Abs(a - b) <= 1e-9 * Math.Abs(a)))
            .Select(key => $"{key}: {expected.GetValueOrDefault(key, double.NaN)} undisturbed, {actual.GetValueOrDefault(key, double.NaN)} disturbed").ToList();
        Assert.True(different.Count == 0, $"{different.Count} of {expected.Count} numbers differ:\n{string.Join('\n', different.DistinctBy(text => text.Split(' ')[0] + text.Split(' ')[2]))}");
        var median = expected.Keys.Where(IsLiveRms).Select(key => Math.Abs(actual[key] / expected[key] - 1)).Median();
        Assert.InRange(median, 0, 0.05);
        return median;
    }

    private static long Tick(double timeS) => (long)Math.Round((timeS - StreamedSite.StartS) * StreamedSite.RateHz);

    private static async Task<SiteOutcome> OutcomeAsync(StreamedSite site)
    {
        await site.FinishAsync();
        var outcome = SiteOutcome.Read(site.Daemon.Data);
        await outcome.AssertDeliveredAsync(site);
        return outcome;
    }

    private static Task UntilBothAreHeardAsync(StreamedSite site) => site.Daemon.UntilAsync(
        async () => (await site.Daemon.MetricsAsync())?.Sum("samples_total") >= StreamedSite.Packets[0].Length * StreamedSite.Packets[0].Channels.Count, "the first packets");

    private async Task StreamWithFaultsAsync(StreamedSite site)
    {
        var packets = StreamedSite.Packets;
        var places = Enumerable.Range(0, (packets.Count - 2 * QuietPackets) / PacketsPerFault).Select(slot => QuietPackets + slot * PacketsPerFault).ToArray();
        random.Shuffle(places);
        var faults = places.Zip(Enum.GetValues<Fault>().SelectMany(fault => Enumerable.Repeat(fault, fault == Fault.Kill ? kills : outages))).ToDictionary();
        var databaseBackAt = -1;
        for (var next = 0; next < packets.Count; next++)
        {
            await site.PublishAsync(packets[next]);
            var isFaulty = faults.TryGetValue(next, out var fault);
            // The cable's buffers hold minutes of this fast data, which a real one would not lose.
            await (isFaulty ? UntilJournalledAsync(site, packets[next].StartS) : Task.CompletedTask);
            await site.WriteSerialAsync(packets[next]);
            await (next == 0 ? UntilBothAreHeardAsync(site) : Task.CompletedTask);
            if (next == databaseBackAt)
            {
                await site.Database.RestartAsync();
            }
            switch (isFaulty ? fault : default(Fault?))
            {
                case Fault.Kill:
                    await Task.Delay(random.Next(200));
                    site.Daemon.Child.Dispose();
                    next = await PassUnheardAsync(site, next);
                    await StartAgainAsync(site);
                    break;
                case Fault.Unplug:
                    await site.Cable.UnplugAsync();
                    next = await PassUnheardAsync(site, next);
                    await site.Daemon.UntilAsync(async () => !await site.Daemon.IsHealthyAsync(), "the unplug to be noticed");
                    await site.Cable.PlugInAsync();
                    await site.Daemon.UntilAsync(site.Daemon.IsHealthyAsync, "the port to open");
                    break;
                case Fault.BrokerRestart:
                    await site.Broker.StopAsync();
                    await site.Broker.StartAgainAsync();
                    await site.Client.ReconnectAsync();
                    await site.Daemon.UntilAsync(site.Daemon.IsHealthyAsync, "the subscription");
                    break;
                case Fault.DatabaseStop:
                    await site.Database.ShutDownAsync();
                    databaseBackAt = Math.Min(next + PacketsPerFault * random.Next(3, 12) - 1, packets.Count - 1);
                    break;
            }
        }
    }

    /// <summary>The broker queues what comes while nothing listens, and a serial line drops it. Gives the last packet sent.</summary>
    private async Task<int> PassUnheardAsync(StreamedSite site, int inFlight)
    {
        var last = inFlight + random.Next(3);
        unheardPackets.UnionWith(Enumerable.Range(inFlight, last - inFlight + 1));
        for (var packet = inFlight + 1; packet <= last; packet++)
        {
            await site.PublishAsync(StreamedSite.Packets[packet]);
        }
        return last;
    }

    // Every fourth restart is itself killed at once, while it recovers.
    private async Task StartAgainAsync(StreamedSite site)
    {
        if (random.Next(4) == 0)
        {
            site.Daemon.Launch();
            await Task.Delay(random.Next(300, 2000));
        }
        await site.Daemon.StartAsync();
    }

    private Task UntilJournalledAsync(StreamedSite site, double endS) => site.Daemon.UntilAsync(() =>
    {
        ReadJournal(site);
        return Task.FromResult(journalled.ContainsKey(Tick(endS) - 1));
    }, "the serial rows to be journalled");

    private void ReadJournal(StreamedSite site)
    {
        foreach (var block in JournalReader.Read(Path.Combine(site.Daemon.Data, DataFolder.JournalName), _ => { }, journalledUpTo + 1))
        {
            journalledUpTo = block.Sequence;
            for (var i = 0; block.Channels is [{ Sensor: "east" }, _] && i < block.Length; i++)
            {
                journalled[Tick(block.TimeAt(i))] = ((float)block.Samples[0][i], (float)block.Samples[1][i]);
            }
        }
    }

    /// <summary>Gives the number of gaps, each of which must be marked.</summary>
    private int AssertOnlyUnheardRowsAreMissing(SiteOutcome outcome)
    {
        List<(double ResumesS, double LengthS)> gaps = [];
        var missing = 0;
        foreach (var (number, packet) in StreamedSite.Packets.Select(packet => packet.Select(StreamedSite.East)).Index())
        {
            for (var i = 0; i < packet.Length; i++)
            {
                if (journalled.TryGetValue(Tick(packet.TimeAt(i)), out var row))
                {
                    Assert.Equal(((float)packet.Samples[0][i], (float)packet.Samples[1][i]), row);
                    gaps.AddRange(missing > StreamedSite.RateHz / 2 ? [(packet.TimeAt(i), missing / StreamedSite.RateHz)] : []);
                    missing = 0;
                }
                else
                {
                    // A port that opens in mid-stream cannot trust its first line.
                    Assert.True(unheardPackets.Contains(number) || (i == 0 && unheardPackets.Contains(number - 1)), $"Row {i} of serial packet {number} is lost.");
                    missing++;
                }
            }
        }
        var marked = outcome.Points.Where(point => point.Measurement == "gap").ToList();
        Assert.All(marked, point => Assert.Equal("east", point.Tags["sensor"]));
        Assert.Equal(gaps, marked.Select(point => (point.TimeS, point.Fields["length_s"])), (a, b) => Math.Abs(a.Item1 - b.Item1) + Math.Abs(a.Item2 - b.Item2) < 1);
        return gaps.Count;
    }
}
