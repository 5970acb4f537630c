using BridgeMonitor.Processing.Simulation;
using MathNet.Numerics.Distributions;

namespace BridgeMonitor.Processing.Loads.Walking;

/// <summary>People who cross a deck, for the simulator. As each leaves it, another steps on.</summary>
/// <param name="FromM">Where the deck begins.</param>
internal sealed record DeckTraffic(double FromM, double ToM, double SpeedMs, Direction Direction)
{
    /// <summary>Sétra's standard deviation of the pacing in a crowd.</summary>
    private const double PacingStdHz = 0.175;

    /// <summary>Equation (5.4) of Cancelinha da Costa (2021). Each has a place, a phase and a pace of their own; a lone walker keeps the stated pace.</summary>
    public MovingLoads Walkers(int count, FootbridgeSettings settings, int seed)
    {
        var random = new Random(seed);
        var walkers = Enumerable.Range(0, count).Select(_ => count == 1
            ? (AheadS: 0, Gait: settings.GaitOf(Direction, settings.Pacing))
            : (AheadS: random.NextDouble() * (ToM - FromM) / SpeedMs, Gait: settings.GaitOf(Direction, Normal.Sample(random, settings.Pacing, PacingStdHz)))).ToArray();
        return timeS => walkers.Select(walker => Force(timeS + walker.AheadS, new(1, settings.Weight, walker.Gait)));
    }

    /// <summary>Equations (5.10) and (5.11): a crowd model's equivalent walkers, in step and side by side.</summary>
    public MovingLoads InStep(DesignLoad load) => timeS => [Force(timeS, load)];

    private (double PositionM, double ForceN) Force(double timeS, DesignLoad load) =>
        (FromM + SpeedMs * timeS % (ToM - FromM), load.Walkers * load.WeightN * ((Direction == Direction.Vertical ? 1 : 0) + load.Gait.FactorAt(timeS)));
}
