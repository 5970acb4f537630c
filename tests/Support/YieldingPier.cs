using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Support;

/// <summary>
/// The pier of <c>yielding-pier.yaml</c> as two masses, written out by hand and stepped explicitly. It shares no code with the model or Newmark's method.
/// </summary>
internal sealed record YieldingPier(double Modulus = 30e9, double BearingStiffness = 1e8, double YieldForce = 4e5, double BearingDamping = 2e5)
{
    private const double CapMass = 90000;
    private const double DeckMass = 300000;
    private const double Hardening = 0.1;
    private const double Alpha = 0.5;
    private const int Substeps = 100;

    /// <summary>The free play, in metres, before the deck meets an abutment of 2e8 N/m on either side.</summary>
    public double Gap { get; init; } = double.PositiveInfinity;

    /// <summary>The channels <c>ground</c>, <c>cap</c> and <c>deck</c>, with noise.</summary>
    public SampleBlock Record(Random random, double[] ground, double rateHz, double noiseShare = 0.02)
    {
        var (pierStiffness, dt) = (3 * Modulus * 0.63 / Math.Pow(6, 3), 1 / (rateHz * Substeps));
        var (cap, deck) = (new double[ground.Length], new double[ground.Length]);
        double capM = 0, deckM = 0, capSpeed = 0, deckSpeed = 0, plastic = 0;
        for (var k = 1; k < ground.Length; k++)
        {
            for (var step = 1; step <= Substeps; step++)
            {
                (capM, deckM) = (capM + dt * capSpeed, deckM + dt * deckSpeed);
                plastic = Math.Clamp(plastic + BearingStiffness * dt * (deckSpeed - capSpeed), -YieldForce, YieldForce);
                var bearing = Hardening * BearingStiffness * (deckM - capM) + (1 - Hardening) * plastic + BearingDamping * (deckSpeed - capSpeed);
                var abutment = Math.CopySign(2e8 * Math.Max(0, Math.Abs(deckM) - Gap), deckM);
                (cap[k], deck[k]) = ((bearing - pierStiffness * capM) / CapMass - Alpha * capSpeed, -(bearing + abutment) / DeckMass - Alpha * deckSpeed);
                var shaking = double.Lerp(ground[k - 1], ground[k], (double)step / Substeps);
                (capSpeed, deckSpeed) = (capSpeed + dt * (cap[k] - shaking), deckSpeed + dt * (deck[k] - shaking));
            }
        }
        return EarthquakeSimulator.Recorded(random, ["ground", "cap", "deck"], [ground, cap, deck], rateHz, noiseShare);
    }
}
