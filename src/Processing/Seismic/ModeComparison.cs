using BridgeMonitor.Processing.Seismic.Measures;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Seismic;

internal enum ReadingSource
{
    /// <summary>Windows of ambient vibration.</summary>
    Ambient,

    /// <summary>The weak motion of earthquake records.</summary>
    Records,
}

/// <summary>The frequencies of some modes at one time and one RMS acceleration.</summary>
internal sealed record FrequencyReading(ReadingSource Source, double TimeS, double Amplitude, IReadOnlyDictionary<string, double> FrequenciesHz);

/// <summary>A mode's frequency before an earthquake and after it, at comparable amplitude.</summary>
/// <param name="Since">The event that lies between the two.</param>
/// <param name="Settled">False while the later readings are still inside the settling time.</param>
/// <param name="Lasting">True for a settled loss that is large enough to be a stiffness change.</param>
internal sealed record ModeComparison(
    string Mode, ReadingSource Source, string Since, double BeforeHz, double AfterHz, double ChangePercent, double ChangeStdPercent, bool Settled, bool Lasting)
{
    private const double ComparableAmplitudeRatio = 2;
    private const double StandardDeviations = 3;
    private const int FewestAmbientReadings = 3;

    // Nothing here is corrected for temperature. Ambient readings are days apart, but records may be from any season.
    private const double AmbientWeatherPercent = 0.5;
    private const double RecordWeatherPercent = 2;

    /// <summary>Every mode that both sets of readings show at comparable amplitude.</summary>
    public static List<ModeComparison> Between(
        IReadOnlyList<FrequencyReading> before, IReadOnlyList<FrequencyReading> after, string since, bool settled, double lastingChangePercent)
    {
        var comparisons = new List<ModeComparison>();
        foreach (var mode in after.SelectMany(reading => reading.FrequenciesHz.Keys).Distinct().Order())
        {
            var pairs = after.Where(later => later.FrequenciesHz.ContainsKey(mode))
                .Select(later => (Hz: later.FrequenciesHz[mode], Peers: before.Where(earlier => IsPeer(earlier, later, mode)).ToList()))
                .Where(pair => pair.Peers.Count > 0)
                .ToList();
            var peers = pairs.SelectMany(pair => pair.Peers).Distinct().ToList();
            var source = after[0].Source;
            if (Math.Min(pairs.Count, peers.Count) < (source == ReadingSource.Ambient ? FewestAmbientReadings : 1))
            {
                continue;
            }
            var beforeHz = pairs.Select(pair => pair.Peers.Select(peer => peer.FrequenciesHz[mode]).Median()).Median();
            var afterHz = pairs.Select(pair => pair.Hz).Median();
            var change = 100 * (afterHz / beforeHz - 1);

            // The scatter before is mostly weather, which more readings would not average away.
            var weather = Math.Max(
                100 * Series.RobustStd([.. peers.Select(peer => peer.FrequenciesHz[mode])]) / beforeHz,
                source == ReadingSource.Ambient ? AmbientWeatherPercent : RecordWeatherPercent);
            var std = double.Hypot(weather, 100 * Series.RobustStd([.. pairs.Select(pair => pair.Hz)]) / beforeHz / Math.Sqrt(pairs.Count));
            var lasting = settled && change + StandardDeviations * std < -lastingChangePercent;
            comparisons.Add(new(mode, source, since, beforeHz, afterHz, change, std, settled, lasting));
        }
        return comparisons;
    }

    /// <summary>Half the way back from the threshold, so that an alert does not flicker.</summary>
    public bool HasRecovered(double lastingChangePercent) => -ChangePercent < (lastingChangePercent + StandardDeviations * ChangeStdPercent) / 2;

    private static bool IsPeer(FrequencyReading earlier, FrequencyReading later, string mode) =>
        earlier.FrequenciesHz.ContainsKey(mode) && Math.Abs(Math.Log(earlier.Amplitude / later.Amplitude)) <= Math.Log(ComparableAmplitudeRatio);
}
