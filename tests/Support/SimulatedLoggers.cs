using BridgeMonitor.Core;

namespace BridgeMonitor.Support;

/// <summary>Free-running loggers on a simulated deck, each with its own start, true rate, offset and drift. The first one's clock is right.</summary>
internal sealed class SimulatedLoggers
{
    private const double StartS = 1767225600;
    private const double LeadS = 30;
    private const int Oversampling = 8;

    private readonly (double AheadS, double Drift)[] clocks;

    /// <summary>Three to six modes, 2 to 20% noise, and loggers at random places.</summary>
    public SimulatedLoggers(int seed, int loggers, double mostOffsetS, double mostDriftPpm, double durationS)
    {
        var random = new Random(seed);
        double Within(double most) => most * (2 * random.NextDouble() - 1);
        var rateHz = random.Next(2) == 0 ? 25 : 50;
        var lowestHz = 0.4 + random.NextDouble();
        var places = Enumerable.Range(0, loggers).Select(_ => 0.5 + Within(0.42)).ToArray();
        Modes = [.. Enumerable.Range(1, random.Next(3, 7)).Select(k =>
            new TrueMode(lowestHz * Math.Pow(1.4, k - 1 + Within(0.25)), 0.012 + Within(0.006), Array.ConvertAll(places, place => double.SinPi(k * place))))];
        var motion = new RandomStructure(Modes, Oversampling * rateHz, durationS + 2 * LeadS, Noise: 0.11 + Within(0.09)).Record(seed);
        clocks = [(0, 0), .. places.Skip(1).Select(_ => (Within(mostOffsetS), 1e-6 * Within(mostDriftPpm)))];
        Files = [.. Enumerable.Range(0, loggers)
            .Select(logger => Log(motion, logger, LeadS / 2 + Within(LeadS / 3), rateHz * (1 + Within(0.004)), durationS))
            .OrderBy(file => file.StartS)];
    }

    public IReadOnlyList<TrueMode> Modes { get; }

    /// <summary>One for each logger, in the order of their starts.</summary>
    public IReadOnlyList<SampleBlock> Files { get; }

    public static string Name(int logger) => $"logger{logger:00}";

    /// <summary>What was found less what is true.</summary>
    public (double OffsetS, double DriftPpm) Error(ClockOffset found)
    {
        var (own, reference) = (clocks[int.Parse(found.Sensor[^2..])], clocks[int.Parse(found.Reference[^2..])]);
        var drift = own.Drift - reference.Drift;
        return (found.OffsetS - (own.AheadS - reference.AheadS) - drift * (found.TimeS - StartS), found.DriftPpm - 1e6 * drift);
    }

    // Straight lines between dense samples, so that the product's resampler has no part in the truth.
    private SampleBlock Log(SampleBlock motion, int logger, double fromS, double rateHz, double durationS)
    {
        var (dense, (aheadS, drift)) = (motion.Samples[logger], clocks[logger]);
        var samples = Enumerable.Range(0, (int)(durationS * rateHz))
            .Select(i => (fromS + i / rateHz) * motion.RateHz)
            .Select(at => 0.01 * double.Lerp(dense[(int)at], dense[(int)at + 1], at % 1) - Units.StandardGravity);
        Channel channel = new($"{Name(logger)}.z", Quantity.Acceleration) { Sensor = Name(logger) };
        return new([channel], StartS + aheadS + fromS * (1 + drift), rateHz / (1 + drift), [[.. samples]]) { File = new(Name(logger)), EndsFile = true };
    }
}
