namespace BridgeMonitor.Host.Tests.Web;

/// <summary>A source that delivers nothing by itself, and is open until it is given a problem.</summary>
internal sealed class SilentSource : ISource
{
    public string Name => "simulated bridge";

    public bool IsOpen => Problem is null;

    public string? Problem { get; set; }

    public Task RunAsync(ISampleSink sink, CancellationToken stop) => Task.CompletedTask;
}
