using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using BridgeMonitor.Processing.Structures.Updating;

namespace BridgeMonitor.Host.Pipeline;

/// <param name="Observed">The same estimates, with what the detector needs to say which of them moved.</param>
/// <param name="Misfit">Why the model does not fit, or null.</param>
internal sealed record WindowParameters(IReadOnlyDictionary<string, Estimate> Estimates, IReadOnlyList<ObservedParameter> Observed, string? Misfit)
{
    public static WindowParameters None { get; } = new(new Dictionary<string, Estimate>(), [], null);
}

/// <summary>Fits the model's parameters to one window.</summary>
internal sealed class ParameterStage(StructuralModel model, ModelSettings settings)
{
    private readonly ModelUpdater updater = new(model);
    private readonly PierUpdater? pier = PierUpdater.For(settings);

    public WindowParameters Fit(Window window, IReadOnlyList<TrackedMode> modes)
    {
        var found = modes.Select(tracked => tracked.Mode);
        var update = pier?.Update(window, found) ?? updater.Update(found, window.ShapesReliable);
        var observed = model.Parameters.Select(parameter => new ObservedParameter(parameter.Name, update.Parameters[parameter.Name])
        {
            Label = parameter.Label,
            IsStiffness = parameter.IsStiffness,
            Sensitivities = update.Fits
                ? update.Pairs.ToDictionary(pair => modes[pair.Measured].Name, pair => pair.Sensitivities.GetValueOrDefault(parameter.Name))
                : null,
        });
        return new(update.Parameters, [.. observed], update.Misfit);
    }
}
