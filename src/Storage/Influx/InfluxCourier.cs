using BridgeMonitor.Core.Persistence;
using Microsoft.Data.Sqlite;

namespace BridgeMonitor.Storage.Influx;

/// <summary>Carries queued points to InfluxDB in order. A point leaves the outbox only once the server has taken it or refused it by itself.</summary>
internal sealed class InfluxCourier(InfluxSettings settings, IOutbox outbox, Action<string> warn, TimeProvider? clock = null) : ICourier, IDisposable
{
    public const string Queue = "influxdb";
    private const int DrainTries = 4;
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestBackoff = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);
    private readonly TimeProvider time = clock ?? TimeProvider.System;
    private readonly InfluxWriter writer = new(settings, clock ?? TimeProvider.System);
    private int batchSize = settings.BatchSize;
    private int largestBatch = settings.BatchSize;
    private volatile string? problem;

    public string Destination => Queue;

    public string? Problem => problem;

    /// <summary>Doubles from half a second up to 30 s, with jitter so that a fleet does not return in step. The server's own wish comes first.</summary>
    public static TimeSpan Pause(int failures, TimeSpan? retryAfter)
    {
        var backoffS = Math.Min(LongestBackoff.TotalSeconds, 0.25 * Math.Pow(2, failures)) * (1 - 0.25 * Random.Shared.NextDouble());
        return TimeSpan.FromSeconds(Math.Clamp(retryAfter?.TotalSeconds ?? 0, backoffS, LongestRetryAfter.TotalSeconds));
    }

    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            for (var failures = 0; ;)
            {
                var setback = await DeliverAllAsync(stop);
                failures = setback is null ? 0 : failures + 1;
                await Task.Delay(setback is null ? Poll : Pause(failures, setback.RetryAfter), time, stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // What is undelivered stays in the outbox.
        }
    }

    /// <summary>Empties the queue once, with a few tries. False where points are left, and <see cref="Problem"/> says why.</summary>
    public async Task<bool> DrainAsync(CancellationToken stop)
    {
        for (var failures = 1; await DeliverAllAsync(stop) is { } setback; failures++)
        {
            if (failures == DrainTries || setback.RetryAfter > LongestBackoff)
            {
                return false;
            }
            await Task.Delay(Pause(failures, setback.RetryAfter), time, stop);
        }
        return true;
    }

    public void Dispose() => writer.Dispose();

    /// <summary>Null once the queue is empty; else the reply that stopped it.</summary>
    private async Task<WriteReply?> DeliverAllAsync(CancellationToken stop)
    {
        WriteReply? setback = null;
        try
        {
            while (setback is null && outbox.Peek(Queue, batchSize) is { Count: > 0 } batch)
            {
                var refusals = new List<string>();
                setback = await DeliverAsync([.. batch], refusals, stop);
                if (refusals.Count > 0)
                {
                    warn($"InfluxDB refused {refusals.Count} of {batch.Count} points, which are set aside in the store: {refusals[0]}");
                }
                problem = setback is null ? null : problem;
            }
        }
        catch (Exception e) when (e is SqliteException or IOException)
        {
            setback = new WriteReply(WriteOutcome.Later, $"the outbox cannot be updated: {e.Message}");
        }
        if (setback is not null && problem is null)
        {
            warn($"InfluxDB: {setback.Detail.TrimEnd('.')}. The points wait in the outbox.");
        }
        problem = setback?.Detail;
        return setback;
    }

    // Halving finds the lines at fault whatever the server's wording. Sending the good ones twice is harmless, as points are idempotent.
    private async Task<WriteReply?> DeliverAsync(OutboxItem[] batch, List<string> refusals, CancellationToken stop)
    {
        var reply = await WriteAsync(batch, stop);
        switch (reply.Outcome)
        {
            case WriteOutcome.Written:
                outbox.Remove(batch.Select(item => item.Id));
                return null;
            case WriteOutcome.Rejected or WriteOutcome.TooLarge when batch.Length == 1:
                outbox.SetAside(batch[0].Id, reply.Detail);
                refusals.Add(reply.Detail);
                return null;
            case WriteOutcome.Rejected or WriteOutcome.TooLarge:
                var half = batch.Length / 2;
                return await DeliverAsync(batch[..half], refusals, stop) ?? await DeliverAsync(batch[half..], refusals, stop);
            default:
                return reply;
        }
    }

    private async Task<WriteReply> WriteAsync(OutboxItem[] batch, CancellationToken stop)
    {
        var lines = batch.Select(item => item.Payload);
        var reply = await writer.WriteAsync(lines, stop);
        if (reply.Outcome == WriteOutcome.NotFound && settings.Database is { } database)
        {
            await writer.CreateDatabaseAsync(database, stop);
            reply = await writer.WriteAsync(lines, stop);
        }
        Resize(reply.Outcome, batch.Length);
        return reply;
    }

    // A batch that is too large for the server, or for a slow link within the time-out, must not be tried for ever at that size.
    private void Resize(WriteOutcome outcome, int sent)
    {
        if (outcome == WriteOutcome.TooLarge)
        {
            // One line that is too large by itself says nothing about how many ordinary ones fit.
            largestBatch = sent == 1 ? settings.BatchSize : sent / 2;
        }
        batchSize = Math.Clamp(outcome == WriteOutcome.Later ? sent / 2 : batchSize * 2, 1, largestBatch);
    }
}
