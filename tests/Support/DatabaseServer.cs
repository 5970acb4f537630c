namespace BridgeMonitor.Support;

/// <summary>A real time-series server on a free loopback port. Its data and its port outlive a restart.</summary>
internal abstract class DatabaseServer : IDisposable
{
    private ChildProcess? process;

    public int Port { get; } = Loopback.FreePort();

    public string Url => $"http://127.0.0.1:{Port}";

    /// <summary>The running server, for measuring its load.</summary>
    public System.Diagnostics.Process? Process => process?.Process;

    protected TempFolder Folder { get; } = new();

    protected HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, PooledConnectionLifetime = TimeSpan.Zero });

    /// <summary>Kills it, as a power cut would.</summary>
    public void Stop()
    {
        process?.Dispose();
        process = null;
    }

    /// <summary>Stops it in good order if it is running.</summary>
    public async Task ShutDownAsync()
    {
        await (process?.TerminateAsync() ?? Task.CompletedTask);
        Stop();
    }

    public async Task RestartAsync()
    {
        await ShutDownAsync();
        process = Launch();
        await Loopback.UntilListeningAsync(Port);
    }

    public void Dispose()
    {
        Stop();
        Http.Dispose();
        Folder.Dispose();
    }

    protected abstract ChildProcess Launch();
}
