using System.Threading.Channels;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>The events that the model has yet to be fitted to. The list is in the store, so a swarm of aftershocks costs no memory and a restart loses none.</summary>
internal sealed class AssessmentQueue(Store store)
{
    private const string Key = "events-to-assess";
    private const int Version = 1;

    private readonly Channel<bool> added =
        System.Threading.Channels.Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>In order of arrival.</summary>
    public IReadOnlyList<Entry> Waiting => store.Load<List<Entry>>(Key, Version) ?? [];

    /// <summary>Never waits for the worker.</summary>
    public void Add(string id)
    {
        Change(entries => entries.Where(entry => entry.Id != id).Append(new(id, 0)));
        added.Writer.TryWrite(true);
    }

    public void Update(Entry changed) => Change(entries => entries.Select(entry => entry.Id == changed.Id ? changed : entry));

    public void Remove(Entry done) => Change(entries => entries.Where(entry => entry != done));

    public async Task WaitForMoreAsync(CancellationToken stop) => await added.Reader.ReadAsync(stop);

    private void Change(Func<IEnumerable<Entry>, IEnumerable<Entry>> change) => store.Atomically(() => store.Save(Key, Version, change(Waiting).ToList()));

    /// <param name="Attempts">Fits that began, and neither ended nor were stopped.</param>
    internal sealed record Entry(string Id, int Attempts);
}
