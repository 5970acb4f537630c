using System.Runtime.CompilerServices;

namespace BridgeMonitor.Processing.Signals.Filters;

/// <summary>
/// A streaming cascade of sections in transposed direct form II. It starts as if its first sample had always stood,
/// so gravity gives no transient. A gap (NaN) passes through and starts it afresh.
/// </summary>
internal sealed class IirFilter(Biquad[] sections)
{
    private readonly (double First, double Second)[] delays = new (double, double)[sections.Length];
    private bool settled;

    public void Reset() => settled = false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double x)
    {
        if (!double.IsFinite(x))
        {
            Reset();
            return double.NaN;
        }
        if (!settled)
        {
            Settle(x);
        }
        for (var s = 0; s < sections.Length; s++)
        {
            ref readonly var section = ref sections[s];
            ref var delay = ref delays[s];
            var y = section.B0 * x + delay.First;
            delay.First = section.B1 * x + delay.Second - section.A1 * y;
            delay.Second = section.B2 * x - section.A2 * y;
            x = y;
        }
        return x;
    }

    /// <summary>The two spans may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Process(ReadOnlySpan<double> input, Span<double> output)
    {
        for (var i = 0; i < input.Length; i++)
        {
            output[i] = Next(input[i]);
        }
    }

    private void Settle(double x)
    {
        for (var s = 0; s < sections.Length; s++)
        {
            var y = sections[s].GainAtRest * x;
            delays[s] = (y - sections[s].B0 * x, sections[s].B2 * x - sections[s].A2 * y);
            x = y;
        }
        settled = true;
    }
}
