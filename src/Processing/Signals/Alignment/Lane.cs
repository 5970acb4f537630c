namespace BridgeMonitor.Processing.Signals.Alignment;

internal readonly record struct SequenceRange(long First, long Last);

/// <summary>One sender's samples on one timeline. Times are its own stamps.</summary>
internal sealed class Lane
{
    private const double JitterMemory = 0.9;
    private const double ShortestPatienceS = 2;

    private readonly List<SequenceRange> taken;
    private readonly double restartGapS;
    private State current;

    public Lane(State state, double gapS)
    {
        (current, restartGapS, taken) = (state, gapS, [.. state.Taken]);
        Series = new(state.Channels);
        (EndS, PacketS, JitterS) = (state.EndS, state.PacketS, state.JitterS);
    }

    /// <param name="Taken">Every block of the sender within these ranges of the journal went to this lane.</param>
    internal sealed record State(string Key, IReadOnlyList<Channel> Channels, double RateHz, IReadOnlyList<SequenceRange> Taken)
    {
        public double EndS { get; init; } = double.NegativeInfinity;

        public double PacketS { get; init; }

        public double JitterS { get; init; }

        public double KeptFromS { get; init; } = double.NegativeInfinity;
    }

    public Series Series { get; }

    public string Key => current.Key;

    public double RateHz => current.RateHz;

    public double EndS { get; private set; }

    /// <summary>How long its last block was.</summary>
    public double PacketS { get; private set; }

    /// <summary>How far its packets have lately missed each other.</summary>
    public double JitterS { get; private set; }

    /// <summary>How far the samples are known to reach: an end within half a sample, or within the jitter, counts as met.</summary>
    public double ReachS => EndS + 0.5 / RateHz + Math.Min(2 * JitterS, PacketS / 2);

    public long? FirstSequence => taken.Count > 0 ? taken[0].First : null;

    public State Save() => current with { Taken = [.. taken], EndS = EndS, PacketS = PacketS, JitterS = JitterS };

    /// <param name="follows">True if the sender's previous block came here too.</param>
    public void Add(SampleBlock block, bool follows)
    {
        if (follows && taken.Count > 0)
        {
            taken[^1] = taken[^1] with { Last = block.Sequence };
        }
        else
        {
            taken.Add(new(block.Sequence, block.Sequence));
        }
        if (block.RateHz != RateHz)
        {
            current = current with { RateHz = block.RateHz };
        }
        PacketS = block.EndS - block.StartS;
        var missS = Math.Abs(block.StartS - EndS);
        JitterS = Math.Max(JitterMemory * JitterS, block.File is null && missS < PacketS / 2 ? missS : 0);
        EndS = Math.Max(EndS, block.EndS);
        Hold(block);
    }

    /// <summary>Takes a block again after a restart, if it was here before.</summary>
    public void Refill(SampleBlock block)
    {
        if (taken.Exists(range => range.First <= block.Sequence && block.Sequence <= range.Last))
        {
            Hold(block);
        }
    }

    /// <summary>True for a block whose time is already taken: a duplicate, or the samples of a clock that was set back or has stopped.</summary>
    public bool HasNoRoomFor(SampleBlock block)
    {
        var durationS = block.EndS - block.StartS;
        var patienceS = Math.Max(ShortestPatienceS, 2 * durationS);
        if (Series.Count > 0 && Series.Count > 4 * block.RateHz * (EndS - Series.Pieces[0].StartS + patienceS))
        {
            return true;
        }
        return block.File is null && block.EndS < EndS - patienceS
            && Series.Between(block.StartS, block.EndS).Sum(piece => piece.Count) > 0.6 * block.Length;
    }

    /// <summary>How far from a stamp on the samples reach before a hole that a packet less than so late could still fill.</summary>
    public double SettledS(double fromS, double latenessS)
    {
        var holeS = Math.Max(PacketS, 1 / RateHz) / 2;
        var settledS = Math.Max(fromS, EndS - latenessS - 2 * PacketS);
        foreach (var span in Series.Coverage(settledS, holeS).Spans)
        {
            if (span.FromS > settledS + holeS && span.FromS > EndS - latenessS)
            {
                return settledS;
            }
            settledS = span.ToS;
        }
        return ReachS;
    }

    public void DropUntil(double stampS)
    {
        current = current with { KeptFromS = Math.Max(current.KeptFromS, stampS) };
        Series.DropUntil(current.KeptFromS);
        var oldest = long.MaxValue;
        foreach (var piece in Series.Pieces)
        {
            oldest = Math.Min(oldest, piece.Block.Sequence);
        }
        taken.RemoveAll(range => range.Last < oldest);
        if (taken.Count > 0)
        {
            taken[0] = taken[0] with { First = Math.Max(taken[0].First, oldest) };
        }
    }

    private void Hold(SampleBlock block)
    {
        if (block.EndS > current.KeptFromS)
        {
            Series.Add(block, restartGapS);
        }
    }
}
