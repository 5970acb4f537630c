namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>All that an <see cref="Aligner"/> has decided, without the samples, which it reads again from the journal.</summary>
/// <param name="ResumeFromSequence">The first block that a new aligner must be given again.</param>
/// <param name="LastSequence">Blocks up to this one only refill the buffers.</param>
internal sealed record AlignerState(
    long ResumeFromSequence,
    long LastSequence,
    Senders.State Senders,
    Timelines.State Timelines,
    IReadOnlyDictionary<string, double[][]> Environment,
    IReadOnlyList<string> LowBatteries)
{
    public const int Version = 1;
}
