namespace BridgeMonitor.Core.Persistence;

/// <param name="QueuedS">By the gateway's clock.</param>
internal sealed record OutboxItem(long Id, string Payload, double QueuedS);

internal sealed record OutboxBacklog(long Count, double? OldestQueuedS);

/// <summary>Durable queues, one per destination, of what has yet to be delivered.</summary>
internal interface IOutbox
{
    void Enqueue(string destination, string payload);

    /// <summary>The oldest items, which stay queued until removed.</summary>
    IReadOnlyList<OutboxItem> Peek(string destination, int most);

    void Remove(IEnumerable<long> ids);

    /// <summary>Takes an item that the destination refuses out of the queue, and keeps it with the reason.</summary>
    void SetAside(long id, string reason);

    OutboxBacklog Backlog(string destination);
}

/// <summary>Empties one destination's queue.</summary>
internal interface ICourier
{
    /// <summary>The queue's name, which is also shown to the operator. Holds no secret.</summary>
    string Destination { get; }

    /// <summary>Why the last attempt failed, or null.</summary>
    string? Problem { get; }

    /// <summary>Delivers and retries until stopped.</summary>
    Task RunAsync(CancellationToken stop);
}
