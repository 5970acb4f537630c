using System.Text.Json.Nodes;

namespace BridgeMonitor.Support;

/// <summary>Debian's InfluxDB 1, with no database.</summary>
internal sealed class Influxd : DatabaseServer
{
    public const string Admin = "admin";
    private readonly string? password;

    private Influxd(string? password) => this.password = password;

    /// <param name="password">Turns authentication on, with this password for <see cref="Admin"/>.</param>
    public static async Task<Influxd> StartAsync(string? password = null)
    {
        var server = new Influxd(password);
        await server.RestartAsync();
        if (password is not null)
        {
            await server.QueryAsync("", $"CREATE USER {Admin} WITH PASSWORD '{password}' WITH ALL PRIVILEGES");
        }
        return server;
    }

    /// <summary>Each row as column to value, with times in microseconds. A database that does not exist yet has no rows.</summary>
    public async Task<List<JsonObject>> QueryAsync(string database, string query)
    {
        using var form = new FormUrlEncodedContent([new("q", query), new("db", database), new("epoch", "u")]);
        using var response = await Http.PostAsync($"{Url}/query{(password is null ? "" : $"?u={Admin}&p={password}")}", form);
        var reply = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        if ((string?)(reply["error"] ?? reply["results"]![0]!["error"]) is { } error && !error.StartsWith("database not found"))
        {
            throw new InvalidOperationException($"{query}: {error}");
        }
        return
        [
            .. from series in reply["results"]![0]!["series"]?.AsArray() ?? []
               from row in series!["values"]?.AsArray() ?? []
               select new JsonObject(series!["columns"]!.AsArray().Zip(row!.AsArray(),
                   (name, value) => KeyValuePair.Create((string)name!, value?.DeepClone()))),
        ];
    }

    // The listener for backups cannot be turned off, so it gets a loopback port of the kernel's choosing. The others are off by default.
    protected override ChildProcess Launch() => new("influxd", ["run", "-config", Folder.Write("influxdb.conf", $"""
        reporting-enabled = false
        reporting-disabled = true
        bind-address = "127.0.0.1:0"
        [meta]
        dir = "{Folder["meta"]}"
        [data]
        dir = "{Folder["data"]}"
        wal-dir = "{Folder["wal"]}"
        query-log-enabled = false
        [monitor]
        store-enabled = false
        [subscriber]
        enabled = false
        [continuous_queries]
        enabled = false
        [http]
        bind-address = "127.0.0.1:{Port}"
        auth-enabled = {(password is null ? "false" : "true")}
        log-enabled = false
        pprof-enabled = false
        [logging]
        level = "warn"
        """)]);
}
