using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>
/// The lag sums of the last window. A piece is known by its samples, bit for bit, and never by its time,
/// so a result cannot depend on what was analysed before it.
/// </summary>
internal sealed class LagSumCache
{
    private List<Entry> previous = [];
    private List<Entry> current = [];

    /// <summary>How many pieces of this window were taken from the last one.</summary>
    public int Reused { get; private set; }

    public void BeginWindow() => (previous, current, Reused) = (current, [], 0);

    /// <summary>Lets go of the last window's samples.</summary>
    public void EndWindow() => previous = [];

    public LagSums Of(double[][] samples, Stretch piece, int lags)
    {
        var known = previous.Find(entry => entry.Holds(samples, piece, lags))?.Sums;
        Reused += known is null ? 0 : 1;
        var sums = known ?? new LagSums(samples, piece, lags);
        if (sums.IsKept)
        {
            current.Add(new(samples, piece, lags, sums));
        }
        return sums;
    }

    private sealed record Entry(double[][] Samples, Stretch Piece, int Lags, LagSums Sums)
    {
        public bool Holds(double[][] samples, Stretch piece, int lags)
        {
            var same = lags == Lags && piece.Count == Piece.Count && samples.Length == Samples.Length;
            for (var c = 0; same && c < samples.Length; c++)
            {
                same = Bytes(samples[c], piece).SequenceEqual(Bytes(Samples[c], Piece));
            }
            return same;
        }

        private ReadOnlySpan<byte> Bytes(double[] channel, Stretch piece) => MemoryMarshal.AsBytes(channel.AsSpan(piece.Start, piece.Count + Lags - 1));
    }
}
