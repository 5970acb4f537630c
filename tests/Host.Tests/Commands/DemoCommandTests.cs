namespace BridgeMonitor.Host.Tests.Commands;

/// <summary>The whole demo runs once, in <see cref="Grafana.DashboardTests"/>, which needs its data.</summary>
public sealed class DemoCommandTests
{
    [Fact]
    public async Task An_address_that_is_none_is_refused() => Assert.Contains("--listen: 'page' is not an address", await Bridgemon.RefusalAsync("demo", "--listen", "page"));
}
