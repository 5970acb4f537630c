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
    public async Task The_demo_names_the_weakened_support_and_every_query_gives_rows_for_its_site_alone()
    {
        using var influx = await Influxd.StartAsync();
        using var temp = new TempFolder();
        var settings = temp.Write("demo.yaml", $"site: demo\ninfluxdb: {{ url: '{influx.Url}', database: {Database} }}\n");
        var demo = await Bridgemon.RunAsync("demo", "--earthquake", "--config", settings, "--listen", "127.0.0.1:0", "--json");

        Assert.True(demo.Status == 0, demo.Errors);
        Assert.Contains("SIMULATED", demo.Errors);
        Assert.Contains("The page is at http://127.0.0.1:", demo.Errors);
        Assert.Contains("ALERT stiffness-change", demo.Errors);
        var alerts = JsonNode.Parse(demo.Output)!["alerts"]!.AsArray();
        Assert.Equal(["earthquake", "stiffness-change"], alerts.Select(alert => (string?)alert!["kind"]));
        Assert.Equal("k_middle", (string?)alerts[1]!["parameter"]);
        Assert.InRange((double)alerts[1]!["change_percent"]!, -19, -11);

        // A misspelt field beside a good one is no error to InfluxDB, only an empty column.
        async Task<List<JsonObject>> FilledAsync(string query)
        {
            var rows = await influx.QueryAsync(Database, query);
            Assert.True(rows.Count > 0 && rows[0].All(column => rows.Any(row => row[column.Key] is not null)), $"A column has no value: {query}");
            return rows;
        }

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
