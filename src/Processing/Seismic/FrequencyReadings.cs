using BridgeMonitor.Processing.Seismic.Measures;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>Turns windows and events into the readings that are compared across an earthquake.</summary>
internal static class FrequencyReadings
{
    /// <summary>Above this RMS acceleration, in m/s2, a frequency tells more about the shaking than about the bridge.</summary>
    private const double StrongAmplitude = 0.5;
    private const double LargestRelativeStd = 0.02;
    private const double ShareOfPeakSoFar = 0.7;

    /// <summary>Null where the window has no mode or no motion.</summary>
    public static FrequencyReading? Of(Window window, IReadOnlyList<TrackedMode> modes)
    {
        var amplitude = window.Data.Where(channel => channel.IsResponse).Samples.Select(row => Series.Rms(Series.Centred(row))).Median();
        var frequenciesHz = modes.DistinctBy(mode => mode.Name).ToDictionary(mode => mode.Name, mode => Math.Round(mode.Mode.FrequencyHz, 5));
        return modes.Count > 0 && amplitude > 0 ? new(ReadingSource.Ambient, window.StartS, amplitude, frequenciesHz) : null;
    }

    /// <summary>
    /// One reading for each mode and octave of amplitude, up to the peak. A bridge stays soft for a while after its peak,
    /// so the dying motion of a strong event is not comparable with a weak event of the same size.
    /// </summary>
    public static IEnumerable<FrequencyReading> Of(EventReport report) =>
        from mode in report.Modes
        where mode.Configured
        from octave in Rising(mode).GroupBy(window => Math.Floor(Math.Log2(window.Amplitude)))
        select new FrequencyReading(
            ReadingSource.Records,
            report.StartS,
            octave.Select(window => window.Amplitude).Median(),
            new Dictionary<string, double> { [mode.Name] = octave.Select(window => window.FrequencyHz).Median() });

    /// <summary>Drops the readings that are closest to their predecessor, so that those left still span the whole time.</summary>
    public static List<FrequencyReading> Thinned(IEnumerable<FrequencyReading> readings, int most)
    {
        var kept = readings.OrderBy(reading => reading.TimeS).ToList();
        while (kept.Count > most)
        {
            kept.RemoveAt(Enumerable.Range(1, kept.Count - 2).MinBy(i => kept[i + 1].TimeS - kept[i - 1].TimeS));
        }
        return kept;
    }

    private static IEnumerable<ModeWindow> Rising(ModeHistory mode)
    {
        var peak = 0.0;
        foreach (var window in mode.Windows.TakeWhile(window => window.Amplitude <= StrongAmplitude && window.TimeS <= mode.PeakTimeS))
        {
            peak = Math.Max(peak, window.Amplitude);
            if (window.Amplitude >= ShareOfPeakSoFar * peak && window.FrequencyStdHz <= LargestRelativeStd * window.FrequencyHz)
            {
                yield return window;
            }
        }
    }
}
