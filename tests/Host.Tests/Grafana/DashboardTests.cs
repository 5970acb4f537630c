using System.Text.Json.Nodes;

namespace BridgeMonitor.Host.Tests.Grafana;

public sealed class DashboardTests
{
    private const string Database = "bridge";

    [Fact]
    public void Every_panel_has_a_unit() => Assert.All(
        Dashboard.All().SelectMany(dashboard => dashboard.Panels),
        panel => Assert.False(string.IsNullOrEmpty((string?)panel["fieldConfig"]?["defaults"]?["unit"])));

    [Fact]
    public void Every_dashboard_has_the_site_variable_the_alerts_and_the_provisioned_data_source()
    {
        var provisioned = File.ReadAllText(Path.Combine(Dashboard.Folder, "provisioning", "datasources", "bridgemon.yaml"));
        Assert.Contains($"dbName: {Database}", provisioned);
        Assert.NotEmpty(Dashboard.All());
        Assert.All(Dashboard.All(), dashboard =>
        {
            Assert.Equal("site", (string?)dashboard.Variables.First()["name"]);
            Assert.Contains("FROM alert ", (string?)Assert.Single(dashboard.Annotations)["target"]!["query"]);
            Assert.All(
                [.. dashboard.Panels, .. dashboard.Variables, .. dashboard.Annotations],
                (JsonNode part) => Assert.Contains($"uid: {part["datasource"]!["uid"]} ", provisioned));
        });
    }

    [Fact]
    public async Task Every_query_gives_rows_for_the_demo_and_none_for_another_site()
    {
        using var influx = await Influxd.StartAsync();
        using var temp = new TempFolder();
        var settings = temp.Write("demo.yaml", $"site: demo\ninfluxdb: {{ url: '{influx.Url}', database: {Database} }}\n");
        // The demo is killed at the end, so its own scratch folder must lie in ours.
        using var demo = new ChildProcess(
            Bridgemon.Executable, ["demo", "--earthquake", "--config", settings, "--listen", "127.0.0.1:0"],
            new Dictionary<string, string> { ["TMPDIR"] = temp.Root });

        // A misspelt field beside a good one is no error to InfluxDB, only an empty column.
        async Task<List<JsonObject>> FilledAsync(string query)
        {
            List<JsonObject> rows = [];
            await Wait.UntilAsync(async () =>
            {
                Assert.False(demo.Process.HasExited, demo.Errors);
                rows = await influx.QueryAsync(Database, query);
                return rows.Count > 0 && rows[0].All(column => rows.Any(row => row[column.Key] is not null));
            }, $"a value in every column of: {query}");
            return rows;
        }

        await Wait.UntilAsync(() => demo.Output.Contains("ALERT stiffness-change") || demo.Process.HasExited, "the demo's alert", seconds: 600);
        foreach (var dashboard in Dashboard.All())
        {
            foreach (var variable in dashboard.Variables)
            {
                var choices = await FilledAsync(dashboard.Expand(variable["query"]!));
                dashboard.Choose((string)variable["name"]!, choices.Select(choice => (string)choice["value"]!));
            }
            foreach (var query in dashboard.Queries)
            {
                await FilledAsync(dashboard.Expand(query));
            }

            dashboard.Choose("site", ["dem"]);
            foreach (var query in dashboard.Queries)
            {
                Assert.True(await influx.QueryAsync(Database, dashboard.Expand(query)) is [], $"{dashboard.Name} shows another site's data: {query}");
            }
        }
    }
}
