using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>The blocks of one set of channels, as they came, sorted by their stamps and without duplicates.</summary>
internal sealed class Series(IReadOnlyList<Channel> channels)
{
    private readonly List<Piece> pieces = [];

    public IReadOnlyList<Channel> Channels => channels;

    public string Sensor => channels[0].Sensor;

    public ReadOnlySpan<Piece> Pieces => CollectionsMarshal.AsSpan(pieces);

    /// <summary>Samples held of each channel.</summary>
    public long Count { get; private set; }

    private double LongestPieceS { get; set; }

    /// <summary>The same for blocks that carry the same channels of one sensor, in any order.</summary>
    public static string KeyOf(IReadOnlyList<Channel> channels)
    {
        var ids = new string[channels.Count + 1];
        for (var row = 0; row < channels.Count; row++)
        {
            ids[row + 1] = channels[row].Id;
        }
        ids[0] = channels[0].Sensor;
        Array.Sort(ids, 1, channels.Count, StringComparer.Ordinal);
        return string.Join('\n', ids);
    }

    /// <summary>Takes a block, in pieces that hold no gap longer than <paramref name="gapS"/> and no step back.</summary>
    public void Add(SampleBlock block, double gapS)
    {
        block = InOwnOrder(block);
        var first = 0;
        if (block.TimesS is { } timesS)
        {
            var limitS = gapS + 1 / block.RateHz;
            for (var i = 1; i < timesS.Length; i++)
            {
                if (Math.Abs(timesS[i] - timesS[i - 1]) > limitS)
                {
                    Insert(new(block, first, i - first));
                    first = i;
                }
            }
        }
        Insert(new(block, first, block.Length - first));
    }

    /// <summary>Forgets the pieces that end by this stamp.</summary>
    public void DropUntil(double stampS)
    {
        pieces.RemoveAll(piece => piece.EndS <= stampS);
        Count = pieces.Sum(piece => (long)piece.Count);
    }

    /// <summary>The samples stamped from one time up to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Piece> Between(double fromS, double toS)
    {
        var found = new List<Piece>();
        foreach (var piece in Pieces[StartingBefore(fromS - LongestPieceS)..StartingBefore(toS)])
        {
            var first = piece.StartS >= fromS ? piece.First : piece.Block.CountBefore(fromS, piece.First, piece.Count);
            var end = piece.EndS <= toS ? piece.First + piece.Count : piece.Block.CountBefore(toS, piece.First, piece.Count);
            if (end > first)
            {
                found.Add(new(piece.Block, first, end - first));
            }
        }
        return found;
    }

    /// <summary>The spans of stamps from a time on in which no gap is longer than <paramref name="gapS"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SpanSet Coverage(double fromS, double gapS)
    {
        var coverage = new SpanSet();
        foreach (var piece in Pieces[StartingBefore(fromS - LongestPieceS)..])
        {
            if (piece.EndS > fromS)
            {
                coverage.Add(piece.StartS, piece.EndS, gapS);
            }
        }
        return coverage;
    }

    private void Insert(Piece piece)
    {
        var at = pieces.Count > 0 && pieces[^1].StartS >= piece.StartS ? StartingBefore(piece.StartS) : pieces.Count;
        for (; at < pieces.Count && pieces[at].StartS == piece.StartS; at++)
        {
            if (Repeats(piece, pieces[at]))
            {
                return;
            }
        }
        pieces.Insert(at, piece);
        Count += piece.Count;
        LongestPieceS = Math.Max(LongestPieceS, piece.EndS - piece.StartS);
    }

    // Stamps in whole seconds give several packets one stamp, so the samples must agree as well.
    private static bool Repeats(Piece piece, Piece held) => piece.Count <= held.Count && piece.Block.Samples
        .Zip(held.Block.Samples)
        .All(rows => rows.First.AsSpan(piece.First, piece.Count).SequenceEqual(rows.Second.AsSpan(held.First, piece.Count)));

    private int StartingBefore(double stampS)
    {
        var (low, high) = (0, pieces.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = pieces[middle].StartS < stampS ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    // Sharing one list of channels also lets each block's own list be collected.
    private SampleBlock InOwnOrder(SampleBlock block)
    {
        for (var row = 0; row < channels.Count; row++)
        {
            if (block.Channels[row].Id != channels[row].Id)
            {
                return block.Select(channels.Select(channel => channel.Id)) with { Channels = channels };
            }
        }
        return ReferenceEquals(block.Channels, channels) ? block : block with { Channels = channels };
    }
}
