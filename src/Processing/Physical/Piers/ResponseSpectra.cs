using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>One frequency of a record's Fourier transform.</summary>
internal readonly record struct SpectralLine(double Omega, Complex Input, Complex[] Outputs);

/// <summary>The lines of an input and its responses, up to the highest frequency at which any response follows the input.</summary>
internal sealed record ResponseSpectra(SpectralLine[] Lines)
{
    /// <summary>Enough lines that noise alone never looks coherent.</summary>
    public const int GroupLines = 32;
    private const double LeastCoherence = 0.45;

    public int Channels => Lines[0].Outputs.Length;

    /// <summary>The whole record in one transform, with no window: what leaks is modelled as free vibration. Null if nothing follows the input.</summary>
    public static ResponseSpectra? Of(double[] input, IReadOnlyList<double[]> outputs, double rateHz)
    {
        var u = Fft.Real(input, input.Length);
        var y = outputs.Select(output => Fft.Real(output, input.Length)).ToArray();
        var groups = Enumerable.Range(1, (int)(0.45 * input.Length))
            .Select(k => new SpectralLine(Math.Tau * k * rateHz / input.Length, u[k], Array.ConvertAll(y, bins => bins[k])))
            .Chunk(GroupLines)
            .ToList();
        var coherent = groups.Index().Where(group => group.Item.Length == GroupLines && Follows(group.Item)).ToList();
        // A sharp edge of the input's band can make one group look coherent by chance.
        return coherent.Count < 2 ? null : new([.. groups.Take(coherent[^1].Index + 1).SelectMany(group => group)]);
    }

    /// <summary>The least-squares gain from the input to one output over some lines, and the share of its power that this explains.</summary>
    public static (Complex Gain, double Coherence) Regress(IReadOnlyList<SpectralLine> lines, int channel)
    {
        var (cross, inputPower, outputPower) = (Complex.Zero, double.Epsilon, double.Epsilon);
        foreach (var (_, input, outputs) in lines)
        {
            cross += Complex.Conjugate(input) * outputs[channel];
            inputPower += input.MagnitudeSquared();
            outputPower += outputs[channel].MagnitudeSquared();
        }
        return (cross / inputPower, cross.MagnitudeSquared() / inputPower / outputPower);
    }

    // By phases alone, so that a few strong lines cannot speak for a group. The mean is taken off,
    // because what leaks from the record's two ends is the same in every line, and would make any two channels look coherent.
    private static bool Follows(SpectralLine[] group)
    {
        Complex[] Phases(Func<SpectralLine, Complex> channel)
        {
            var mean = group.Select(channel).Aggregate(Complex.Add) / group.Length;
            return [.. group.Select(line => channel(line) - mean).Select(value => value / (value.Magnitude + double.Epsilon))];
        }

        var input = Phases(line => line.Input);
        return Enumerable.Range(0, group[0].Outputs.Length)
            .Select(channel => Phases(line => line.Outputs[channel]).Zip(input, (y, u) => y * Complex.Conjugate(u)).Aggregate(Complex.Add) / group.Length)
            .Any(mean => mean.MagnitudeSquared() > LeastCoherence);
    }

    /// <summary>At most this many lines: all the lowest, where the sharp peaks are, and ever fewer above.</summary>
    public ResponseSpectra Thinned(int most)
    {
        var knee = (double)most;
        while (knee * Math.Log(1 + Lines.Length / knee) > most)
        {
            knee *= 0.9;
        }
        return Lines.Length <= most ? this : new([.. Lines.Index().DistinctBy(line => (int)(knee * Math.Log(1 + line.Index / knee))).Select(line => line.Item)]);
    }
}
