using System.Text.Json.Nodes;

namespace BridgeMonitor.Support;

/// <summary>
/// Debian's VictoriaMetrics, a real server for InfluxDB 2's write path. It keeps numbers only, drops times more than two days ahead,
/// and holds fresh writes in memory, so <see cref="DatabaseServer.Stop"/> can lose what it has acknowledged.
/// </summary>
internal sealed class VictoriaMetrics : DatabaseServer
{
    public static async Task<VictoriaMetrics> StartAsync()
    {
        var server = new VictoriaMetrics();
        await server.RestartAsync();
        return server;
    }

    /// <summary>The samples of one metric, which is named <c>measurement_field</c>. A write takes a few seconds to show.</summary>
    public async Task<List<(JsonObject Labels, long TimeMs, double Value)>> ExportAsync(string metric)
    {
        await Http.GetStringAsync($"{Url}/internal/force_flush");
        var lines = await Http.GetStringAsync($"{Url}/api/v1/export?match[]={Uri.EscapeDataString(metric)}&start=1");
        return
        [
            .. from line in lines.Split('\n', StringSplitOptions.RemoveEmptyEntries)
               let series = JsonNode.Parse(line)!
               from sample in series["timestamps"]!.AsArray().Zip(series["values"]!.AsArray())
               select (series["metric"]!.AsObject(), (long)sample.First!, (double)sample.Second!),
        ];
    }

    // It has no other listener unless one is asked for, and reports no usage. Like InfluxDB, it is told to keep one sample per time.
    protected override ChildProcess Launch() => new("victoria-metrics",
    [
        $"-httpListenAddr=127.0.0.1:{Port}", $"-storageDataPath={Folder["data"]}", "-retentionPeriod=100y",
        "-dedup.minScrapeInterval=1ms", "-memory.allowedBytes=128MB", "-loggerLevel=ERROR",
    ]);
}
