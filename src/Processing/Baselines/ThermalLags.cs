namespace BridgeMonitor.Processing.Baselines;

/// <summary>
/// Follows each environment channel through a bank of first-order lags, one of which stands for the deck's own temperature.
/// A reading that is stuck, impossible or too soon after a gap is withheld: wrong weather would look like a change in the bridge.
/// </summary>
internal sealed class ThermalLags
{
    private const double HourS = 3600;
    private const double ColdestC = -70;
    private const double HottestC = 84;
    private const double LargestJumpC = 15;
    public const double LongestWarmUpS = 12 * HourS;
    private const int StuckReadings = 4;

    public static IReadOnlyList<double> LagsH { get; } = [0, 1, 2, 3, 4.5, 6, 8, 11, 16, 24, 36, 54];

    public Dictionary<string, Track> Channels { get; init; } = [];

    /// <summary>Takes a window's readings, and gives the lagged values of those that can be trusted.</summary>
    /// <param name="stepS">The usual time between windows.</param>
    public Dictionary<string, float[]> Advance(Observation observation, double stepS)
    {
        var weather = new Dictionary<string, float[]>();
        foreach (var (id, value) in observation.Environment)
        {
            var isTemperature = observation.Temperatures?.Contains(id) ?? true;
            if (!double.IsFinite(value) || isTemperature && value is < ColdestC or > HottestC)
            {
                continue;
            }
            var track = Channels.GetValueOrDefault(id) ?? Track.Start(observation.TimeS, value, isTemperature);
            if (isTemperature && observation.TimeS - track.ReadS <= 2 * HourS && Math.Abs(value - track.Lagged[0]) > LargestJumpC)
            {
                continue;
            }
            track = Channels[id] = Follow(track, observation.TimeS, value, stepS);
            if (IsTrusted(track, observation.TimeS))
            {
                weather[id] = Array.ConvertAll(track.Lagged, lagged => (float)Math.Round(lagged, 3));
            }
        }
        return weather;
    }

    /// <summary>The channels that are in working order, though they may have missed this window.</summary>
    /// <param name="patient">True to count those that are still warming up.</param>
    public IEnumerable<string> Alive(double timeS, double stepS, bool patient) => Channels
        .Where(channel => timeS - channel.Value.ReadS <= LongestGapS(stepS) && (patient ? !IsStuck(channel.Value) : IsTrusted(channel.Value, timeS)))
        .Select(channel => channel.Key);

    public void ShiftClock(double byS)
    {
        foreach (var (id, track) in Channels.ToList())
        {
            Channels[id] = track with { ReadS = track.ReadS + byS, ChangedS = track.ChangedS + byS, WarmS = track.WarmS + byS };
        }
    }

    private static double LongestGapS(double stepS) => Math.Max(4 * HourS, 4 * stepS);

    private static bool IsStuck(Track track) => track.IsTemperature && track.Repeats >= StuckReadings && track.ReadS - track.ChangedS >= 4 * HourS;

    private static bool IsTrusted(Track track, double timeS) => timeS >= track.WarmS && !IsStuck(track);

    private static Track Follow(Track track, double timeS, double value, double stepS)
    {
        var elapsedS = timeS - track.ReadS;
        var same = value == track.Lagged[0];
        var unknownS = !same && IsStuck(track) ? timeS - track.ChangedS : elapsedS > LongestGapS(stepS) ? elapsedS : 0;
        var lagged = new double[LagsH.Count];
        lagged[0] = value;
        for (var k = 1; k < lagged.Length; k++)
        {
            lagged[k] = value + (track.Lagged[k] - value) * Math.Exp(-elapsedS / (LagsH[k] * HourS));
        }
        return track with
        {
            Lagged = lagged,
            ReadS = timeS,
            ChangedS = same ? track.ChangedS : timeS,
            Repeats = same ? track.Repeats + 1 : 0,
            WarmS = Math.Max(track.WarmS, timeS + Math.Min(unknownS / 2, LongestWarmUpS)),
        };
    }

    /// <param name="ChangedS">When the reading last differed from the one before.</param>
    /// <param name="WarmS">When the lags will have forgotten the last gap.</param>
    internal sealed record Track(bool IsTemperature, double[] Lagged, double ReadS, double ChangedS, int Repeats, double WarmS)
    {
        public static Track Start(double timeS, double value, bool isTemperature) => new(isTemperature, [.. LagsH.Select(_ => value)], timeS, timeS, 0, timeS);
    }
}
