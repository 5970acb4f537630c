using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Daemon;
using Microsoft.Extensions.Logging.Abstractions;

namespace BridgeMonitor.Host.Tests.Web;

/// <summary>The whole daemon inside the test's process, so that a test can also put results into its store.</summary>
internal sealed class ServedGateway : IAsyncDisposable
{
    private Task running = Task.CompletedTask;
    private Action? stop;

    public TempFolder Folder { get; } = new();

    public Gateway Gateway { get; private set; } = null!;

    public string Address { get; private set; } = "";

    public HttpClient Http { get; private set; } = null!;

    /// <summary>Settings that watch the folder <c>inbox</c>, with more lines after them.</summary>
    public SiteSettings Settings(string more = "")
    {
        Directory.CreateDirectory(Folder["inbox"]);
        return SettingsFile.Parse($"site: test\nsources: [{{ type: folder, path: inbox, settle: 0.1 }}]\n{more}", Folder["bridge.yaml"], forDaemon: true);
    }

    /// <summary>Starts it on a free port, or again on the one that it had.</summary>
    public async Task StartAsync(SiteSettings? site = null, ISource? simulated = null)
    {
        site ??= Settings();
        var port = Address.Length > 0 ? new Uri(Address).Port : Loopback.FreePort();
        site = site with { Data = Folder["data"], Http = site.Http with { Listen = $"127.0.0.1:{port}" } };
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        running = DaemonHost.RunAsync(site, NullLoggerFactory.Instance, simulated, (gateway, address, end) =>
        {
            (Gateway, Address, stop) = (gateway, address, end);
            started.SetResult();
        });
        await await Task.WhenAny(started.Task, running);
        Http ??= new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Address) };
        await Wait.UntilAsync(() => Gateway.IntakeProblems().Count == 0, "the sources to open");
    }

    public Task StopAsync()
    {
        stop?.Invoke();
        stop = null;
        return running;
    }

    public async Task<JsonNode> GetAsync(string route) => (await Http.GetFromJsonAsync<JsonNode>($"/api/{route}"))!;

    /// <summary>Raises an alert as a rule would.</summary>
    public Alert Raise(string cause, AlertKind kind, string message, string? channel = null) => Assert.Single(Gateway.Context.Alerts.Apply(
        [new Finding(cause, kind, AlertSeverity.Warning, TimeProvider.System.NowS(), message) { Channel = channel, Evidence = new() { ["note"] = message } }]));

    public async ValueTask DisposeAsync()
    {
        await StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Http?.Dispose();
        Folder.Dispose();
    }
}
