namespace BridgeMonitor.Host.Tests.Commands;

public class InspectCommandTests
{
    [Fact]
    public async Task A_table_is_described_in_SI_units_and_a_bad_one_is_refused_by_line()
    {
        using var folder = new TempFolder();
        var table = folder.Write("a.csv", "time [s],a1 [gal]\n0,100\n0.5,\n1,-300\n");
        var channel = Assert.Single((await Bridgemon.JsonAsync("inspect", table))["channels"]!.AsArray())!.AsObject();
        Assert.Equal(
            ["\"a1\"", "null", "2", "2", "\"m/s2\"", "3", "-1"],
            ((string[])["id", "start", "sample_rate_hz", "samples", "unit", "peak", "mean"])
                .Select(key => channel.Single(pair => pair.Key == key).Value?.ToJsonString() ?? "null"));

        File.AppendAllText(table, "1.5,high\n");
        Assert.Contains("a.csv, line 5: 'high' in column 'a1'", await Bridgemon.RefusalAsync("inspect", table));
    }
}
