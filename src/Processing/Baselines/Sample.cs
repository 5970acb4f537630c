namespace BridgeMonitor.Processing.Baselines;

/// <summary>One window as the detector keeps it. Values are 100 ln(value), so that differences are percentages.</summary>
/// <param name="Weather">An environment channel's reading, smoothed with each of <see cref="ThermalLags.LagsH"/>.</param>
internal sealed record Sample(
    double TimeS,
    IReadOnlyDictionary<string, float> Modes,
    IReadOnlyDictionary<string, float> Parameters,
    IReadOnlyDictionary<string, float[]> Weather)
{
    public static IReadOnlyDictionary<string, float> None { get; } = new Dictionary<string, float>();

    /// <summary>True where a channel of the baseline was missing or suspect, which can bias the frequencies a little.</summary>
    public bool Degraded { get; init; }

    public static float Level(double value) => (float)(100 * Math.Log(value));

    /// <summary>A difference of levels as an ordinary percentage.</summary>
    public static double Percent(double levels) => 100 * (Math.Exp(levels / 100) - 1);
}
