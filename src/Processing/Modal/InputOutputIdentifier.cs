using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Modal.Subspace;

namespace BridgeMonitor.Processing.Modal;

/// <summary>
/// Automated identification with measured inputs, for earthquakes and shaker tests. The colour of the inputs is not taken for modes,
/// and the modes are those of the structure held still at its inputs. For the matrices of a model of known order, see <see cref="Moesp"/>.
/// </summary>
internal sealed class InputOutputIdentifier(AnalysisSettings settings)
{
    private const double DefaultMaxDamping = 0.4;

    // Beyond this side of the Hankel matrix, time and memory run to minutes and gigabytes.
    private const int LargestSize = 2000;

    /// <summary>The two blocks share one even grid. Throws <see cref="InputException"/> for a record that cannot be analysed.</summary>
    public ModalResult Identify(SampleBlock inputs, SampleBlock outputs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Length, outputs.Length);
        var (notes, file) = (new List<string>(), outputs.File?.Name);
        if (inputs.Channels.FirstOrDefault(channel => outputs.IndexOf(channel.Id) >= 0) is { } both)
        {
            throw new InputException(file, $"channel {both.Id} is named as both an input and an output");
        }
        var together = outputs with { Channels = [.. outputs.Channels, .. inputs.Channels], Samples = [.. outputs.Samples, .. inputs.Samples] };
        var record = UsableRecord.From(together, notes, keepPatchy: true);
        var responses = record.Channels.Where(channel => outputs.IndexOf(channel.Id) >= 0).ToList();
        if (responses.Count == 0 || responses.Count == record.Channels.Count)
        {
            throw new InputException(file, $"there is no usable {(responses.Count == 0 ? "output" : "input")}: at least one must vary");
        }
        if (settings.BlockRows * record.Channels.Count > LargestSize)
        {
            throw new InputException(file, $"{record.Channels.Count} inputs and outputs allow at most {LargestSize / record.Channels.Count} block rows");
        }
        double[] flatHz = [.. responses.Select(outputs.FlatHzOf)];
        // A transfer function needs every channel, so the slowest sets the limit.
        var limited = settings.UpTo(Math.Min(inputs.Channels.Min(inputs.FlatHzOf), flatHz.Min()));
        var rungs = BandLadder.Plan(record.Signal, limited, file);
        var bands = rungs.ConvertAll(rung =>
        {
            var problem = new InputOutputProblem(new(rung.Signal, 2 * rung.BlockRows, new()), responses.Count, rung.IsHighest ? settings.BlockRows : null);
            return BandAnalysis.Run(problem, rung, limited, DefaultMaxDamping);
        });
        var rms = record.Rms[..responses.Count];
        return ModalSummary.Of(bands, responses, rms, flatHz) with { Spectrum = LadderSpectrum.Of(rungs, rms), Notes = notes };
    }
}
