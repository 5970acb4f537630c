using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Puts series onto a stretch of a grid, one row a channel. Samples that already lie on it are copied bit for bit.</summary>
internal sealed class GridWriter(Grid grid, long first, int count, double bridgedGapS)
{
    private const double SameRateWithin = 0.01;

    private readonly List<Channel> gridChannels = [];
    private readonly List<double[]> gridRows = [];
    private readonly Dictionary<string, int> rowOf = [];
    private readonly Dictionary<string, double> recordedHz = [];

    /// <summary>False once any samples had to be resampled.</summary>
    public bool PassedThrough { get; private set; } = true;

    public bool HasGapAtEdge => gridRows.Exists(row => double.IsNaN(row[0]) || double.IsNaN(row[^1]));

    /// <summary>Writes pieces of a series, sorted by time. Where two overlap, the one that starts first stands.</summary>
    public void Write(IReadOnlyList<Channel> channels, List<Piece> pieces, ClockLine clock)
    {
        var rows = new double[channels.Count][];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = RowOf(channels[row]);
        }
        var written = 0;
        for (var rest = CollectionsMarshal.AsSpan(pieces); !rest.IsEmpty;)
        {
            var alike = 1;
            while (alike < rest.Length && Math.Abs(rest[alike].Block.RateHz / rest[0].Block.RateHz - 1) < SameRateWithin)
            {
                alike++;
            }
            foreach (var channel in channels)
            {
                recordedHz[channel.Id] = Math.Max(rest[0].Block.RateHz, recordedHz.GetValueOrDefault(channel.Id));
            }
            var reader = new PieceReader(rest[..alike].ToArray());
            foreach (var run in StampFit.Runs(rest[..alike]))
            {
                written = WriteRun(reader, run, clock, rows, written);
            }
            rest = rest[alike..];
        }
    }

    /// <summary>The rows, with short gaps bridged.</summary>
    public SampleBlock ToBlock()
    {
        foreach (var row in gridRows)
        {
            Gaps.Bridge(row, BridgedSamples(grid.RateHz));
        }
        return new(gridChannels, grid.TimeAt(first), grid.RateHz, [.. gridRows]) { RecordedHz = recordedHz };
    }

    private int BridgedSamples(double rateHz) => (int)Math.Ceiling(bridgedGapS * rateHz - Grid.Tolerance);

    private double[] RowOf(Channel channel)
    {
        if (rowOf.TryGetValue(channel.Id, out var known))
        {
            // A replacement takes over the row, and gives it its own sensor.
            gridChannels[known] = channel;
            return gridRows[known];
        }
        var row = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(row, double.NaN);
        rowOf[channel.Id] = gridRows.Count;
        gridChannels.Add(channel);
        gridRows.Add(row);
        return row;
    }

    /// <summary>Fills instants from <paramref name="written"/> on, and gives the first that is still empty.</summary>
    private int WriteRun(PieceReader reader, EvenRun run, ClockLine clock, double[][] rows, int written)
    {
        double[][]? samples = null;
        for (var s = 0; s < run.Stretches.Count; s++)
        {
            // Instant k of the rows falls on sample origin + k stride of the series.
            var stretch = run.Stretches[s];
            var stride = (1 + clock.Drift) / grid.RateHz / stretch.IntervalS;
            var origin = stretch.First + (grid.OriginS - stretch.StartS + first / grid.RateHz + clock.OffsetAt(grid.TimeAt(first))) / stretch.IntervalS;
            int InstantOf(double sample) => (int)Math.Clamp(Math.Ceiling((sample - origin) / stride), written, count);
            var from = s > 0 && samples is not null ? written : InstantOf(stretch.First - 0.5);
            var to = InstantOf(stretch.First + stretch.Count - 0.5);
            if (to <= from)
            {
                continue;
            }
            var (position, lastPosition) = (origin + from * stride, origin + (to - 1) * stride);
            var nearest = (int)Math.Round(position);
            if (run.Stretches.Count == 1 && Math.Abs(stride - 1) < SameRateWithin
                && Math.Abs(position - nearest) <= Grid.Tolerance && Math.Abs(lastPosition - (nearest + to - 1 - from)) <= Grid.Tolerance)
            {
                reader.Copy(nearest, to - from, rows, from);
            }
            else
            {
                samples ??= Gather(reader, run, rows.Length);
                Resampler.Interpolate(samples, position - run.First, stride, rows, from, to - from);
                PassedThrough = false;
            }
            written = to;
        }
        return written;
    }

    private double[][] Gather(PieceReader reader, EvenRun run, int channels)
    {
        var samples = new double[channels][];
        for (var row = 0; row < channels; row++)
        {
            samples[row] = GC.AllocateUninitializedArray<double>(run.Count);
        }
        reader.Copy(run.First, run.Count, samples, 0);
        foreach (var row in samples)
        {
            Gaps.Bridge(row, BridgedSamples(1 / run.Stretches[0].IntervalS));
        }
        return samples;
    }

    /// <summary>Reads samples, numbered through all the pieces, in rising order.</summary>
    private sealed class PieceReader(Piece[] pieces)
    {
        private int pieceIndex;
        private int pieceStart;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Copy(int sample, int length, double[][] rows, int at)
        {
            while (length > 0)
            {
                while (sample >= pieceStart + pieces[pieceIndex].Count)
                {
                    pieceStart += pieces[pieceIndex++].Count;
                }
                var piece = pieces[pieceIndex];
                var taken = Math.Min(length, pieceStart + piece.Count - sample);
                for (var row = 0; row < rows.Length; row++)
                {
                    piece.Block.Samples[row].AsSpan(piece.First + sample - pieceStart, taken).CopyTo(rows[row].AsSpan(at));
                }
                (sample, at, length) = (sample + taken, at + taken, length - taken);
            }
        }
    }
}
