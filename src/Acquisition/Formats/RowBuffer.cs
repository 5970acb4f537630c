using System.Runtime.CompilerServices;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>Gathers rows into one array per channel, a chunk at a time.</summary>
internal sealed class RowBuffer
{
    /// <summary>Keeps each array below the size at which the runtime collects it only rarely.</summary>
    private const int MostRows = 8192;
    private const int MostValues = 1 << 20;

    private readonly double[][] columns;
    private double[] times;

    public RowBuffer(int channels)
    {
        columns = new double[channels][];
        times = new double[Math.Min(MostRows, MostValues / Math.Max(channels, 1))];
        Renew();
    }

    public int Count { get; private set; }

    public bool IsFull => Count == times.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double timeS, ReadOnlySpan<double> values)
    {
        var row = Count++;
        times[row] = timeS;
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column][row] = values[column];
        }
    }

    /// <summary>Hands over the rows, with their stamps, and starts afresh.</summary>
    public SampleBlock Take(SampleBlock template)
    {
        var block = template with
        {
            Samples = Array.ConvertAll(columns, column => IsFull ? column : column[..Count]),
            TimesS = IsFull ? times : times[..Count],
        };
        if (IsFull)
        {
            times = GC.AllocateUninitializedArray<double>(times.Length);
            Renew();
        }
        Count = 0;
        return block;
    }

    private void Renew()
    {
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column] = GC.AllocateUninitializedArray<double>(times.Length);
        }
    }
}
