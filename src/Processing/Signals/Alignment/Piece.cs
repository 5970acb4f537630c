namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Some consecutive samples of a block, not copied.</summary>
internal readonly record struct Piece(SampleBlock Block, int First, int Count)
{
    public double StartS => Block.TimeAt(First);

    public double EndS => Block.TimeAt(First + Count - 1) + 1 / Block.RateHz;
}
