using System.Collections.Concurrent;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Sources;
using BridgeMonitor.Core.Persistence;
using Microsoft.Extensions.Logging.Abstractions;

namespace BridgeMonitor.Acquisition.Tests.Sources;

/// <summary>Runs a source, and stands in for the journal and the store behind it.</summary>
internal sealed class LiveHarness : ISampleSink, IStateStore, IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, string> documents = new();
    private CancellationTokenSource? stop;
    private Task running = Task.CompletedTask;

    public ISource Source { get; private set; } = null!;

    public ConcurrentQueue<SampleBlock> Blocks { get; } = new();

    public ConcurrentQueue<(byte[] Content, string Reason)> Rejected { get; } = new();

    /// <summary>What a write says of its block's fate.</summary>
    public Func<SampleBlock, Task> Durable { get; set; } = _ => Task.CompletedTask;

    public double[] FirstChannel => [.. Blocks.SelectMany(block => block.Samples[0])];

    public void Start(SourceSettings settings)
    {
        Source = settings.Create(new("test", new InputSettings(), this, TimeProvider.System, NullLogger.Instance));
        stop = new();
        running = Source.RunAsync(this, stop.Token);
    }

    public Task OpenAsync(SourceSettings settings)
    {
        Start(settings);
        return UntilOpenAsync();
    }

    public Task UntilOpenAsync() => Wait.UntilAsync(() => Source.IsOpen, "the source to open");

    public Task UntilProblemAsync(string words) => Wait.UntilAsync(() => Source.Problem?.Contains(words) == true, $"the problem '{words}'");

    public Task UntilSamplesAsync(int count) => Wait.UntilAsync(() => Blocks.Sum(block => block.Length) >= count, $"{count} samples");

    public async Task StopAsync()
    {
        if (stop is not null)
        {
            await stop.CancelAsync();
            await running;
            stop.Dispose();
            stop = null;
        }
    }

    public async ValueTask DisposeAsync() => await StopAsync();

    ValueTask<Task> ISampleSink.WriteAsync(SampleBlock block, CancellationToken stop)
    {
        var durable = Durable(block);
        Blocks.Enqueue(block);
        return ValueTask.FromResult(durable);
    }

    void ISampleSink.SetAside(string origin, ReadOnlySpan<byte> content, string reason) => Rejected.Enqueue((content.ToArray(), reason));

    void ISampleSink.SetAsideFile(string path, string reason) => Rejected.Enqueue((File.ReadAllBytes(path), reason));

    T? IStateStore.Load<T>(string key, int version)
        where T : class => documents.TryGetValue(key, out var json) ? Json.Read<T>(json) : null;

    void IStateStore.Save<T>(string key, int version, T state) => documents[key] = Json.Write(state);

    void IStateStore.Atomically(Action work) => work();
}
