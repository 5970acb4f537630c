using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>The latest samples of a series. They are stored in pages, so that a new sample rewrites one small document.</summary>
internal sealed class SampleLog(string key, int capacity)
{
    private const int Version = 1;
    private const int PageSize = 16;
    private readonly List<Sample> samples = [];
    private long saved;

    public IReadOnlyList<Sample> Samples => samples;

    /// <summary>How many were ever added, which is also the serial number of the next.</summary>
    public long Total { get; private set; }

    /// <summary>The serial number of the oldest that is kept.</summary>
    public long First => Total - samples.Count;

    public void Add(Sample sample)
    {
        samples.Add(sample);
        Total++;
        if (samples.Count > capacity)
        {
            samples.RemoveRange(0, PageSize);
        }
    }

    public void Save(IStateStore store)
    {
        for (var page = Math.Max(saved, First) / PageSize; saved < Total; page++)
        {
            saved = Math.Min(Total, (page + 1) * PageSize);
            store.Save(PageKey(page), Version, samples[(int)(page * PageSize - First)..(int)(saved - First)]);
        }
    }

    /// <summary>False where a page is missing.</summary>
    public bool Load(IStateStore store, long total)
    {
        var dropped = Math.Max(0, total - capacity + PageSize - 1) / PageSize;
        for (var page = dropped; page * PageSize < total; page++)
        {
            samples.AddRange(store.Load<List<Sample>>(PageKey(page), Version) ?? []);
        }
        Total = saved = total;
        return First == dropped * PageSize;
    }

    private string PageKey(long page) => $"{key}/{page % (capacity / PageSize + 2)}";
}
