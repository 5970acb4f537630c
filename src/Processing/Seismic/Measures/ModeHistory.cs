using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>A mode in one short window of an event.</summary>
/// <param name="TimeS">The window's middle, from the record's start.</param>
/// <param name="Amplitude">The RMS response in the mode's band, in m/s2.</param>
/// <param name="Explained">The share of that response's power which the fit explains.</param>
internal sealed record ModeWindow(
    double TimeS, double FrequencyHz, double FrequencyStdHz, double DampingRatio, double DampingStd, double Amplitude, double Explained);

/// <summary>One mode's input-output frequency and damping through an event.</summary>
internal sealed record ModeHistory(string Name, IReadOnlyList<string> Inputs, IReadOnlyList<string> Outputs, IReadOnlyList<ModeWindow> Windows)
{
    private const double CyclesPerWindow = 20;
    private const int StepsPerWindow = 4;
    private const double StrongShare = 0.5;
    private const double WeakShare = 0.2;

    /// <summary>Every bridge is a little softer in shaking than at rest; less than this is not worth a mention.</summary>
    private const double NotableSofteningPercent = 10;

    /// <summary>True where the settings name the mode, so that it is the same mode in every event.</summary>
    public bool Configured { get; init; }

    /// <summary>The middle of the window with the strongest response.</summary>
    public double PeakTimeS { get; init; }

    /// <summary>The frequency in weak motion before the strongest shaking.</summary>
    public Estimate? Before { get; init; }

    /// <summary>Of the windows of strong motion, the one with the median frequency.</summary>
    public ModeWindow? During { get; init; }

    /// <summary>The frequency in weak motion at the end of the record.</summary>
    public Estimate? After { get; init; }

    /// <summary>The change from weak to strong motion, in percent of the frequency.</summary>
    public Estimate? Softening { get; init; }

    /// <summary>The frequency that the softening is measured against: the surer of <see cref="Before"/> and <see cref="After"/>.</summary>
    public double? WeakFrequencyHz => Weak(Before, After)?.Value;

    public bool Softened => Softening is { Value: < -NotableSofteningPercent } change && change.Value < -2 * change.Std;

    public static ModeHistory Follow(EventModeSettings mode, SampleBlock inputs, SampleBlock outputs)
    {
        var length = Math.Min(outputs.Length, (int)(CyclesPerWindow / Math.Sqrt(mode.MinFrequency * mode.MaxFrequency) * outputs.RateHz));
        var fits = new List<(double TimeS, double Amplitude, ModeWindow? Window)>();
        for (var first = 0; first + length <= outputs.Length; first += Math.Max(1, length / StepsPerWindow))
        {
            var fit = new SingleModeFit(Whole(inputs, first, length), Whole(outputs, first, length), outputs.RateHz, mode.MinFrequency, mode.MaxFrequency);
            var timeS = (first + length / 2.0) / outputs.RateHz;
            fits.Add((timeS, fit.Amplitude, fit.Solve(timeS)));
        }
        var history = new ModeHistory(mode.Name, Ids(inputs), Ids(outputs), [.. fits.Select(fit => fit.Window).OfType<ModeWindow>()]);
        var peak = fits.MaxBy(fit => fit.Amplitude);
        return (history with { PeakTimeS = peak.TimeS }).Summarised(peak.Amplitude);
    }

    private ModeHistory Summarised(double peakAmplitude)
    {
        // The lowest would be the window that the shaking has only just entered, whose fit is the least sure.
        var strong = Windows.Where(window => window.Amplitude >= StrongShare * peakAmplitude).OrderBy(window => window.FrequencyHz).ToList();
        var during = strong.ElementAtOrDefault((strong.Count - 1) / 2);
        if (during is null)
        {
            return this with { Softening = Estimate.NotIdentifiable("no single mode explains the strongest motion") };
        }
        var weak = Windows.Where(window => window.Amplitude <= WeakShare * peakAmplitude).ToLookup(window => window.TimeS < PeakTimeS);
        var before = Typical([.. weak[true]]);
        var after = Typical([.. weak[false].Skip(weak[false].Count() / 2)]);
        var softening = Weak(before, after) is { Value: { } weakHz, Std: { } weakStdHz }
            ? Estimate.Of(100 * (during.FrequencyHz / weakHz - 1), 100 * double.Hypot(during.FrequencyStdHz, weakStdHz) / weakHz)
            : Estimate.NotIdentifiable("the record holds no weak motion to compare with");
        return this with { Before = before, During = during, After = after, Softening = softening };
    }

    // The few windows before the peak hold only the first waves, and can be the vaguer of the two.
    private static Estimate? Weak(Estimate? before, Estimate? after) => after is null || before?.Std <= after.Std ? before : after;

    // Windows overlap and the frequency wanders with amplitude, so their scatter is not divided by their number.
    private static Estimate? Typical(ModeWindow[] windows)
    {
        double[] frequenciesHz = [.. windows.Select(window => window.FrequencyHz)];
        return windows.Length < 2
            ? null
            : Estimate.Of(frequenciesHz.Median(), Math.Max(Series.RobustStd(frequenciesHz), windows.Select(window => window.FrequencyStdHz).Median()));
    }

    /// <summary>The channels that have no gap in this window.</summary>
    private static double[][] Whole(SampleBlock block, int first, int length) =>
        [.. block.Samples.Select(row => row[first..(first + length)]).Where(row => Array.TrueForAll(row, double.IsFinite) && Series.Varies(row))];

    private static string[] Ids(SampleBlock block) => [.. block.Channels.Select(channel => channel.Id)];
}
