using Xunit;

namespace BridgeMonitor.Support;

/// <summary>The real executable's <c>run</c>, on a free loopback port, with its settings and data in a scratch folder.</summary>
internal sealed class RunningDaemon : IDisposable
{
    private readonly int port = Loopback.FreePort();
    private ChildProcess? process;

    /// <param name="settings">Everything but <c>http</c> and <c>data</c>. Relative paths start from <see cref="Folder"/>.</param>
    public RunningDaemon(string settings)
    {
        Config = Folder.Write("bridge.yaml", $"{settings}\nhttp: {{ listen: '127.0.0.1:{port}' }}\n");
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}") };
    }

    public string Executable { get; init; } = Bridgemon.Executable;

    public TempFolder Folder { get; } = new();

    public string Config { get; }

    public string Data => Folder["data"];

    public HttpClient Http { get; }

    public ChildProcess Child => process ?? throw new InvalidOperationException("The daemon has not been started.");

    /// <summary>Starts it, killing it first if it runs, and waits until its sources are open.</summary>
    public Task StartAsync(IReadOnlyDictionary<string, string>? environment = null)
    {
        Launch(environment);
        return UntilAsync(IsHealthyAsync, "the sources to open");
    }

    /// <summary>Starts it, killing it first if it runs, and waits for nothing.</summary>
    public void Launch(IReadOnlyDictionary<string, string>? environment = null)
    {
        process?.Dispose();
        process = new(Executable, ["run", "--config", Config], environment);
    }

    public async Task<bool> IsHealthyAsync() => await TryGetAsync("/healthz") is not null;

    /// <summary>Null if nothing answers.</summary>
    public async Task<Scrape?> MetricsAsync() => await TryGetAsync("/metrics") is { } text ? new(text) : null;

    /// <summary>Waits on a condition, and fails at once with the log if the daemon ends.</summary>
    public Task UntilAsync(Func<Task<bool>> condition, string what, double seconds = 120) => Wait.UntilAsync(() =>
    {
        Assert.False(Child.Process.HasExited, Child.Errors);
        return condition();
    }, what, seconds);

    public void Dispose()
    {
        process?.Dispose();
        Http.Dispose();
        Folder.Dispose();
    }

    private async Task<string?> TryGetAsync(string route)
    {
        try
        {
            return await Http.GetStringAsync(route);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}

/// <summary>One reply of <c>/metrics</c>.</summary>
internal sealed record Scrape(string Text)
{
    /// <summary>Over every series of a metric, or those with a label's value.</summary>
    public double Sum(string name, string? label = null) => Text.Split('\n')
        .Where(line => line.StartsWith($"bridgemon_{name}{{") && (label is null || line.Contains($"=\"{label}\"")))
        .Sum(line => double.Parse(line[line.LastIndexOf(' ')..]));
}
