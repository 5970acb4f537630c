using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.Distributions;

namespace BridgeMonitor.Processing.Loads.Walking;

/// <summary>People who cross a model's deck, for the simulator. As each leaves it, another steps on.</summary>
internal sealed class DeckTraffic(StructuralModel model, FootbridgeSettings settings, double speedMs, Direction direction)
{
    /// <summary>Sétra's standard deviation of the pacing in a crowd.</summary>
    private const double PacingStdHz = 0.175;

    private readonly double lengthM = model is { HasMasses: true, DeckStationsM: [var first, .., var last] }
        ? last - first
        : throw new InputException("walkers need a deck with a mass: a beam, a frame, or a table of modes with masses whose sensors and points give `at`");

    /// <summary>Equation (5.4) of Cancelinha da Costa (2021). Each has a place, a phase and a pace of their own; a lone walker keeps the stated pace.</summary>
    public MovingLoads Walkers(int count, int seed)
    {
        var random = new Random(seed);
        var walkers = Enumerable.Range(0, count)
            .Select(_ => count == 1
                ? (AheadS: 0, Load: Walker(settings.Pacing))
                : (AheadS: random.NextDouble() * lengthM / speedMs, Load: Walker(Normal.Sample(random, settings.Pacing, PacingStdHz))))
            .ToArray();
        return timeS => walkers.Select(walker => Force(timeS + walker.AheadS, walker.Load));
    }

    /// <summary>Equations (5.10) and (5.11): a crowd model's equivalent walkers, in step and side by side, as designed for the deck's lowest mode.</summary>
    public MovingLoads InStep(CrowdModel crowd, int count)
    {
        var modal = ModalModel.From(model);
        var mode = Enumerable.Range(0, modal.Count).FirstOrDefault(index => settings.DirectionOf(modal, index) == direction);
        var load = settings.CrowdOf(count).Load(crowd, direction, modal.FrequenciesHz[mode], modal.DampingRatios[mode])
            ?? throw new InputException(
                $"{Json.Word(crowd)} gives no {Json.Word(direction)} load on a mode of {modal.FrequenciesHz[mode]:0.##} Hz with this damping");
        return timeS => [Force(timeS, load)];
    }

    private DesignLoad Walker(double pacingHz) => new(1, settings.Weight, Gait.Of(settings.Walking ?? Gait.Usual(direction), direction, pacingHz)
        ?? throw new InputException($"{Json.Word(settings.Walking!)} gives no {Json.Word(direction)} load; bachmann, charles-hoorpah and schulze give all three"));

    private (double PositionM, double ForceN) Force(double timeS, DesignLoad load) =>
        (model.DeckStationsM[0] + speedMs * timeS % lengthM, load.Walkers * load.WeightN * ((direction == Direction.Vertical ? 1 : 0) + load.Gait.FactorAt(timeS)));
}
