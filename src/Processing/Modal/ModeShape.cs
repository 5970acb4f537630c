using System.Numerics;
using BridgeMonitor.Processing.Modal.Subspace;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Modal;

/// <summary>A pole's shape at every channel, and the real mode that is reported for it.</summary>
internal sealed class ModeShape
{
    private readonly IReadOnlyList<Channel> channels;
    private readonly Complex[] shape;

    // Per channel: the turn that brings its quantity into phase with displacement, and the size of that quantity in this record.
    private readonly Complex[] turns;
    private readonly double[] sizes;

    public ModeShape(PoleEstimate estimate, IReadOnlyList<Channel> channels, double[] rms)
    {
        (Estimate, this.channels) = (estimate, channels);
        var count = channels.Count;
        (shape, turns, sizes, Balanced) = (new Complex[count], new Complex[count], new double[count], new Complex[count]);
        for (var c = 0; c < count; c++)
        {
            foreach (var block in estimate.Blocks)
            {
                shape[c] += block.Shape[c];
            }
            for (var other = 0; other < count; other++)
            {
                sizes[c] = channels[other].Quantity == channels[c].Quantity ? Math.Max(sizes[c], rms[other]) : sizes[c];
            }
            turns[c] = Complex.FromPolarCoordinates(1, -Derivatives(channels[c].Quantity) * estimate.Pole.Lambda.Phase);
            Balanced[c] = shape[c] * turns[c] / sizes[c];
        }
    }

    public PoleEstimate Estimate { get; }

    /// <summary>The complex shape with all quantities in phase and of like size, for comparing with another.</summary>
    public Complex[] Balanced { get; }

    public Mode ToMode()
    {
        var rotation = Complex.FromPolarCoordinates(1, -ModalAssurance.MeanPhase(Balanced));
        var real = new double[shape.Length];
        var largest = 0;
        for (var c = 0; c < shape.Length; c++)
        {
            real[c] = (shape[c] * turns[c] * rotation).Real;
            largest = Math.Abs(real[c]) > Math.Abs(real[largest]) ? c : largest;
        }
        var (values, deviations) = (new Dictionary<string, double>(), new Dictionary<string, double>());
        var errors = Estimate.Blocks.ToDictionary(block => block, Error);
        for (var c = 0; c < shape.Length; c++)
        {
            values[channels[c].Id] = real[c] / real[largest];
            deviations[channels[c].Id] = Estimate.Scatter(block => (errors[block][c] * rotation).Real) * sizes[c] / Math.Abs(real[largest]);
        }
        return new(Estimate.Pole.FrequencyHz, Estimate.FrequencyStdHz, Estimate.Pole.DampingRatio, Estimate.DampingStd, values)
        {
            ShapeStd = deviations,
            Complexity = ModalAssurance.Complexity(Balanced),
        };
    }

    // A channel of unknown quantity is most often an accelerometer.
    private static int Derivatives(Quantity quantity) => quantity switch
    {
        Quantity.Acceleration or Quantity.Unknown => 2,
        Quantity.Velocity => 1,
        _ => 0,
    };

    // A shape has no scale, so a block's error is the part of its share that does not lie along the shape.
    private Complex[] Error(BlockShare block)
    {
        var (error, conjugate) = (new Complex[shape.Length], new Complex[shape.Length]);
        for (var c = 0; c < shape.Length; c++)
        {
            error[c] = block.Shape[c] * turns[c] / sizes[c];
            conjugate[c] = Complex.Conjugate(Balanced[c]);
        }
        var along = ComplexColumns.Dot(conjugate, error) / ComplexColumns.Dot(conjugate, Balanced);
        for (var c = 0; c < shape.Length; c++)
        {
            error[c] -= along * Balanced[c];
        }
        return error;
    }
}
