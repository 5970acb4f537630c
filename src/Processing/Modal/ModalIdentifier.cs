using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Modal.Subspace;

namespace BridgeMonitor.Processing.Modal;

/// <summary>
/// Automated output-only identification by covariance-driven stochastic subspaces (SSI-COV), with standard deviations.
/// An instance reuses the covariances that a window shares with the one before it; its results are the same either way.
/// </summary>
internal sealed class ModalIdentifier(AnalysisSettings settings)
{
    private const double DefaultMaxDamping = 0.15;

    private readonly LagSumCache cache = new();

    /// <summary>How many blocks of covariances the last window took from the one before.</summary>
    public int ReusedBlocks => cache.Reused;

    /// <summary>Identifies evenly spaced samples. Throws <see cref="InputException"/> for a record that cannot be analysed, saying what is needed.</summary>
    public ModalResult Identify(SampleBlock block)
    {
        var notes = new List<string>();
        var record = UsableRecord.From(Responses(block, notes), notes);
        double[] flatHz = [.. record.Channels.Select(block.FlatHzOf)];
        // Any one channel can show a mode, so the fastest sets the limit.
        var limited = settings.UpTo(flatHz.Max());
        var rungs = BandLadder.Plan(record.Signal, limited, block.File?.Name);
        cache.BeginWindow();
        var bands = rungs.ConvertAll(rung =>
        {
            var problem = new OutputOnlyProblem(new(rung.Signal, 2 * rung.BlockRows, cache), rung.IsHighest ? settings.BlockRows : null);
            return BandAnalysis.Run(problem, rung, limited, DefaultMaxDamping);
        });
        cache.EndWindow();
        return ModalSummary.Of(bands, record.Channels, record.Rms, flatHz) with { Spectrum = LadderSpectrum.Of(rungs, record.Rms), Notes = notes };
    }

    // A named channel that is absent is no error here: a sensor may be down for a window.
    private SampleBlock Responses(SampleBlock block, List<string> notes)
    {
        var named = settings.Channels;
        notes.AddRange(named.Where(id => block.IndexOf(id) < 0).Select(id => $"channel {id} is left out: the record does not have it"));
        var responses = block.Where(channel => named.Count > 0 ? named.Contains(channel.Id) : channel.IsResponse);
        if (responses.Channels.Count == 0)
        {
            var needed = named.Count > 0 ? $"one of the channels {string.Join(", ", named)}" : "a channel of acceleration, velocity, displacement or strain";
            var present = block.Channels.Count > 0 ? string.Join(", ", block.Channels.Select(channel => channel.Id)) : "none";
            throw new InputException(block.File?.Name, $"there is no usable channel: modes need {needed}, and the record has {present}");
        }
        return responses;
    }
}
