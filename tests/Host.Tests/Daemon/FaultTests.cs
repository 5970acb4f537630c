using BridgeMonitor.Support.Faults;

namespace BridgeMonitor.Host.Tests.Daemon;

/// <summary>The short form of the <c>faults</c> study.</summary>
public sealed class FaultTests
{
    [Fact]
    public async Task Kills_and_outages_change_no_window_point_or_alert() =>
        Assert.Contains("as in the undisturbed run", await new FaultRun(seed: 1, kills: 4, outages: 1, databaseVersion: 1).RunAsync());
}
