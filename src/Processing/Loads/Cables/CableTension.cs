namespace BridgeMonitor.Processing.Loads.Cables;

/// <summary>A measured frequency with its standard deviation, which is 0 where none is known.</summary>
internal readonly record struct MeasuredFrequency(double Hz, double StdHz = 0);

/// <summary>The tension at which a cable has the measured frequencies, whose orders need not be known.</summary>
/// <param name="Modes">How many of the frequencies it rests on.</param>
internal sealed record CableTension(Estimate TensionN, double? Irvine, int Modes)
{
    private const int PairsOfModes = 6;
    private const double Tolerance = 0.015;

    // The range is narrower than a factor of four, within which every second mode of a slacker cable would fit as well.
    private const double LeastShare = 0.5;
    private const double MostShare = 1.5;
    private const int Trials = 150;

    /// <summary>From the modes that move most at one of the cable's channels.</summary>
    public static CableTension Of(CableSettings settings, IEnumerable<Mode> modes) => Of(settings, modes
        .Where(mode => mode.Shape.Count > 0 && settings.Channels.Contains(mode.Shape.MaxBy(entry => Math.Abs(entry.Value)).Key))
        .Select(mode => new MeasuredFrequency(mode.FrequencyHz, mode.FrequencyStdHz)));

    public static CableTension Of(CableSettings settings, IEnumerable<MeasuredFrequency> frequencies)
    {
        var stated = Cable.AsStated(settings);
        var highestHz = stated.FrequenciesHz(PairsOfModes).Max();
        var measured = frequencies.Where(frequency => frequency.Hz <= highestHz).ToList();
        var (cable, pairs) = Enumerable.Range(0, Trials + 1)
            .Select(trial => stated with { TensionN = stated.TensionN * LeastShare * Math.Pow(MostShare / LeastShare, (double)trial / Trials) })
            .Select(trial => (Cable: trial, Pairs: Match(trial, measured)))
            .MaxBy(trial => trial.Pairs.Sum(pair => 1 - Math.Pow(pair.Misfit / Tolerance, 2) / 2)
                - 0.1 * Math.Abs(Math.Log(trial.Cable.TensionN / stated.TensionN)));

        // Among a dozen modes, a stray frequency finds one to match about every third time.
        return pairs.Count < 2 || pairs.Count <= measured.Count / 2.0
            ? new(Estimate.NotIdentifiable(
                $"of {measured.Count} frequencies, too few fit the cable at any tension from half of that stated to one and a half times"), null, 0)
            : Refine(cable, pairs);
    }

    public TrendPoint ToPoint(string name, double timeS) =>
        TrendPoint.Of("cable", timeS, ("tension_n", TensionN.Value), ("tension_std_n", TensionN.Std), ("irvine", Irvine), ("modes", Modes)).Tagged("cable", name);

    private static List<Pair> Match(Cable cable, List<MeasuredFrequency> measured)
    {
        var predicted = cable.FrequenciesHz(PairsOfModes);
        var nearest = measured.Select(
            frequency => predicted.Select((hz, mode) => new Pair(frequency, mode, Math.Log(frequency.Hz / hz))).MinBy(pair => Math.Abs(pair.Misfit))!);
        return [.. nearest.Where(pair => Math.Abs(pair.Misfit) <= Tolerance).OrderBy(pair => Math.Abs(pair.Misfit)).DistinctBy(pair => pair.Mode)];
    }

    /// <summary>Gauss-Newton steps on the logarithms. The deviation is that of the frequencies, widened where they scatter more about the fit.</summary>
    private static CableTension Refine(Cable cable, List<Pair> pairs)
    {
        const double Nudge = 1e-3;
        var (information, chiSquare) = (0.0, 0.0);
        for (var round = 0; round < 4; round++)
        {
            var (here, beside) = (cable.FrequenciesHz(PairsOfModes), (cable with { TensionN = cable.TensionN * Math.Exp(Nudge) }).FrequenciesHz(PairsOfModes));
            var rows = pairs.ConvertAll(pair => (
                Misfit: Math.Log(pair.Measured.Hz / here[pair.Mode]) / pair.RelativeStd,
                Slope: Math.Log(beside[pair.Mode] / here[pair.Mode]) / Nudge / pair.RelativeStd));
            (information, chiSquare) = (rows.Sum(row => row.Slope * row.Slope), rows.Sum(row => row.Misfit * row.Misfit));
            cable = cable with { TensionN = cable.TensionN * Math.Exp(Math.Clamp(rows.Sum(row => row.Slope * row.Misfit) / information, -0.05, 0.05)) };
        }
        return new(Estimate.Of(cable.TensionN, cable.TensionN * Math.Sqrt(Math.Max(1, chiSquare / (pairs.Count - 1)) / information)), cable.Irvine, pairs.Count);
    }

    private sealed record Pair(MeasuredFrequency Measured, int Mode, double Misfit)
    {
        // No cable follows the theory more closely than this, so no one frequency may outweigh the rest.
        public double RelativeStd => Math.Max(Measured.StdHz / Measured.Hz, 5e-4);
    }
}
