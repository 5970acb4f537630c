using BridgeMonitor.Processing.Structures.Settings;
using BridgeMonitor.Processing.Structures.Updating;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>
/// Identifies a pier in each window from its measured ground motion. A window that will not serve gives its reason, and never an estimate
/// from the modes alone: that has other errors, and a trend that mixed the two would show steps that the pier never made.
/// </summary>
internal sealed class PierUpdater
{
    private readonly PierIdentifier identifier;
    private readonly ModelUpdater byModes;

    private PierUpdater(PierSettings pier)
    {
        // A shaker's channel holds only noise between tests.
        identifier = new(pier with { Channels = pier.Channels with { Force = null } });
        byModes = new(identifier.Model);
    }

    /// <summary>Null unless the model is a pier with a ground channel.</summary>
    public static PierUpdater? For(ModelSettings? model) => model is PierSettings { Channels.Ground: not null } pier ? new(pier) : null;

    /// <param name="modes">The window's modes. They give the pairs and their sensitivities, but none of the estimates.</param>
    public ModelUpdate Update(Window window, IEnumerable<Mode> modes)
    {
        var paired = byModes.Update(modes, window.ShapesReliable);
        var names = identifier.Model.Parameters.Select(parameter => parameter.Name).ToList();
        ModelUpdate Refused(string reason) => paired with { Parameters = names.ToDictionary(name => name, _ => Estimate.NotIdentifiable(reason)), Misfit = reason };
        if (!window.ShapesReliable)
        {
            return Refused("the sensors' clocks are out of phase, and a pier's response is fitted in phase");
        }
        try
        {
            // Dead channels and gaps, of which the identification warns, are the sensor checks' to report.
            var result = identifier.Identify(window.Data, _ => { });
            return paired with
            {
                Parameters = names.ToDictionary(name => name, name => result.Parameters.GetValueOrDefault(name) ?? paired.Parameters[name]),
                Misfit = result.Misfit,
            };
        }
        catch (InputException e)
        {
            return Refused(e.Message);
        }
    }
}
