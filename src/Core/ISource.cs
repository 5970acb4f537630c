namespace BridgeMonitor.Core;

/// <summary>A folder, a broker or a port that delivers samples.</summary>
internal interface ISource
{
    /// <summary>Names the source in logs and on the page. Holds no secret.</summary>
    string Name { get; }

    /// <summary>True while it can receive; for MQTT, while subscribed.</summary>
    bool IsOpen { get; }

    /// <summary>Why it is not open, in words for the operator.</summary>
    string? Problem { get; }

    /// <summary>Delivers until stopped, reconnecting by itself. Bad input never ends it.</summary>
    Task RunAsync(ISampleSink sink, CancellationToken stop);
}

/// <summary>Where sources deliver. Safe to call from several threads.</summary>
internal interface ISampleSink
{
    /// <summary>
    /// Queues a block, waiting only while the bounded queue is full. The task that it gives completes once the block is
    /// on disk, and fails if it cannot be stored: acknowledge to the sender only after it.
    /// </summary>
    ValueTask<Task> WriteAsync(SampleBlock block, CancellationToken stop);

    /// <summary>Keeps an unreadable message whole, with the reason.</summary>
    void SetAside(string origin, ReadOnlySpan<byte> content, string reason);

    /// <summary>Keeps a copy of an unreadable file, with the reason. The file itself is left alone.</summary>
    void SetAsideFile(string path, string reason);
}
