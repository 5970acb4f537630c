using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Where in the journal a restart begins.</summary>
/// <param name="Sequence">The last block that had been read.</param>
internal sealed record Checkpoint(AlignerState Aligner, long Sequence)
{
    public const string Key = "pipeline";
    public const int Version = 1;

    public static Checkpoint? Load(IStateStore store) => store.Load<Checkpoint>(Key, Version);
}

/// <summary>
/// Stores checkpoints some minutes of data late, so that a restart warms the trigger and the load filter on samples that they
/// have already seen. Windows and events met again are recognised by the store, and are not analysed twice.
/// </summary>
internal sealed class Checkpoints(IStateStore store)
{
    private const double IntervalS = 60;
    private const int IntervalBlocks = 20000;
    private const int HeldBack = 2;
    private readonly Queue<Checkpoint> held = new();
    private double dataS;
    private int blocks;

    public bool IsDue => dataS >= IntervalS || blocks >= IntervalBlocks;

    public void CountBlock() => blocks++;

    public void CountData(double seconds) => dataS += seconds;

    public void Add(Checkpoint checkpoint)
    {
        (dataS, blocks) = (0, 0);
        held.Enqueue(checkpoint);
        if (held.Count > HeldBack)
        {
            store.Save(Checkpoint.Key, Checkpoint.Version, held.Dequeue());
        }
    }
}
