namespace BridgeMonitor.Host.Tests.Commands;

public sealed class DemoCommandTests
{
    [Fact]
    public async Task The_demo_says_it_is_simulated_and_names_the_weakened_support()
    {
        var result = await Bridgemon.RunAsync("demo", "--listen", "127.0.0.1:0", "--json");

        Assert.True(result.Status == 0, result.Errors);
        Assert.Contains("SIMULATED", result.Errors);
        Assert.Contains("The page is at http://127.0.0.1:", result.Errors);
        var alert = Assert.Single(System.Text.Json.Nodes.JsonNode.Parse(result.Output)!["alerts"]!.AsArray())!;
        Assert.Equal(("stiffness-change", "k_middle"), ((string?)alert["kind"], (string?)alert["parameter"]));
        Assert.InRange((double)alert["change_percent"]!, -19, -11);
    }

    [Fact]
    public async Task An_address_that_is_none_is_refused() => Assert.Contains("--listen: 'page' is not an address", await Bridgemon.RefusalAsync("demo", "--listen", "page"));
}
