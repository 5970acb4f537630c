using System.Text.Json.Nodes;

namespace BridgeMonitor.Host.Tests.Commands;

public sealed class DetectCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_damaged_history_raises_one_alert_within_a_day_and_draws_its_chart()
    {
        var alerts = await AlertsAsync(Repository.Recording("synthetic/history-damaged.csv"), "--baseline-rows", "8760", "--report", folder["chart.html"]);

        var alert = Assert.Single(alerts)!;
        Assert.Equal("stiffness-change", (string?)alert["kind"]);
        Assert.InRange((int)alert["row"]!, 12481, 12481 + 24);
        Assert.Equal(-2, (double)alert["change_percent"]!, 3 * (double)alert["change_std_percent"]!);
        Assert.Equal("2025-09-03T00:00:00Z", (string?)alert["onset"]);
        Assert.Contains("Mode f2", File.ReadAllText(folder["chart.html"]));
    }

    [Fact]
    public async Task The_first_frost_is_only_outside_the_baseline()
    {
        var alerts = await AlertsAsync(Repository.Recording("synthetic/history-first-frost.csv"), "--baseline-rows", "3600");

        Assert.Equal(["outside-baseline"], alerts.Select(alert => (string?)alert!["kind"]).Distinct());
    }

    [Theory]
    [InlineData("f1,f2,f3,f4,temp")]
    [InlineData("mode 1 (Hz),mode 2 (Hz),mode 3 (Hz),mode 4 (Hz),T_air")]
    public async Task A_table_needs_neither_times_nor_units(string header)
    {
        var rows = new SimulatedHistory(5) { StartDay = 160 }.WithStep(400, -2).Rows(450).Select(row =>
            string.Concat(Enumerable.Range(1, 4).Select(i => $"{row.Modes.FirstOrDefault(mode => mode.Name == $"f{i}")?.Mode.FrequencyHz:F4},")) + row.Environment["air"]);
        var alert = Assert.Single(await AlertsAsync(folder.Write("history.csv", string.Join('\n', rows.Prepend(header))), "--baseline-rows", "336"))!;

        Assert.InRange((int)alert["row"]!, 401, 424);
        Assert.Contains("temperature does not explain it", (string?)alert["message"]);
    }

    [Theory]
    [InlineData("f1 [Hz]\n3.9\n3.91\n3.92\n", "100", "needs 97 more")]
    [InlineData("f1 [Hz]\n3.9\n3.91\n3.92\n", "2", "10 more")]
    [InlineData("air [degC]\n3\n4\n5\n", "20", "no column holds a frequency")]
    public async Task A_table_that_cannot_give_a_baseline_says_what_is_lacking(string table, string rows, string expected) =>
        Assert.Contains(expected, await Bridgemon.RefusalAsync("detect", folder.Write("short.csv", table), "--baseline-rows", rows));

    private static async Task<JsonArray> AlertsAsync(params string[] arguments) => (await Bridgemon.JsonAsync(["detect", .. arguments]))["alerts"]!.AsArray();
}
