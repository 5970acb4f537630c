using BridgeMonitor.Processing.Signals.Spectra;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Follows the offset and drift of each sensor's clock against one reference sensor.</summary>
internal sealed class ClockTracker(ClockSettings settings, ClockTracker.State? saved)
{
    private const int Segments = 16;
    private const int ShortestSegment = 64;
    private const int ChannelsPerSensor = 3;
    private const int AnchorsTried = 3;
    private const int NeighboursKept = 2;

    // A clock that could not be measured is carried forward until it is this unsure.
    private const double LargestStdS = 0.02;

    private readonly Dictionary<string, ClockHistory> histories = new(saved?.Histories ?? new Dictionary<string, ClockHistory>());
    private string? referenceSensor = saved?.Reference;

    internal sealed record State(string? Reference, IReadOnlyDictionary<string, ClockHistory> Histories);

    public State Save() => new(referenceSensor, new Dictionary<string, ClockHistory>(histories));

    /// <summary>The correction for a sensor's stamps around a time.</summary>
    public ClockLine LineOf(string sensor, double timeS) =>
        !settings.Synchronised && histories.TryGetValue(sensor, out var history) && history.Applied ? history.Fit(timeS).Line : default;

    /// <summary>The sensors of a block whose clocks are not known to be in phase with the others'.</summary>
    public List<string> OutOfPhase(SampleBlock data)
    {
        var sensors = SensorsOf(data);
        var timeS = (data.StartS + data.EndS) / 2;
        return sensors.Count < 2 ? [] : sensors.FindAll(sensor => sensor != referenceSensor && StdOf(sensor, timeS) > LargestStdS);
    }

    /// <summary>True if a clock that has been measured is too unsure at a block's time.</summary>
    public bool IsStale(SampleBlock data) => OutOfPhase(data).Exists(histories.ContainsKey);

    /// <summary>The clocks of a block's sensors, at its start.</summary>
    public List<ClockOffset> Report(SampleBlock data) => SensorsOf(data).FindAll(histories.ContainsKey).ConvertAll(sensor =>
    {
        var (line, stdS, driftStd) = histories[sensor].Fit(data.StartS);
        return new ClockOffset(sensor, referenceSensor!, data.StartS, line.OffsetS, stdS, line.Drift * 1e6, driftStd * 1e6);
    });

    /// <summary>Measures what delay is left in a block that was written with the present corrections. True if those have changed.</summary>
    public bool Measure(SampleBlock data)
    {
        var sensors = SensorsOf(data);
        var length = Welch.SegmentLengthFor(data.Length, Segments);
        if (sensors.Count < 2 || length < ShortestSegment)
        {
            return false;
        }

        // The first choice of anchor may be dead, or stand on the ground.
        var anchors = sensors.OrderBy(sensor => sensor == referenceSensor ? 0 : histories.ContainsKey(sensor) ? 1 : 2).Take(AnchorsTried);
        foreach (var anchor in anchors.Take(sensors.Count - 1).ToList())
        {
            var delays = Delays(data, anchor, sensors, length);
            if (delays.Count > 0)
            {
                Record(data, anchor, delays);
                return sensors.Exists(sensor => histories.GetValueOrDefault(sensor)?.Applied == true);
            }
        }
        return false;
    }

    private List<string> SensorsOf(SampleBlock data) => settings.Synchronised
        ? []
        : [.. data.Channels.Where(channel => channel.IsResponse).Select(channel => channel.Sensor).Distinct().Order(StringComparer.Ordinal)];

    private double StdOf(string sensor, double timeS) => histories.TryGetValue(sensor, out var history) ? history.Fit(timeS).OffsetStdS : double.PositiveInfinity;

    // Each sensor is compared with the anchor and with the last few placed, which reaches along a bridge whose ends share no mode.
    private List<(string Sensor, Delay Delay)> Delays(SampleBlock data, string anchor, List<string> sensors, int length)
    {
        var anchorSpectra = SpectraOf(data, anchor, length);
        var neighbours = new List<List<SegmentSpectra>>();
        var delays = new List<(string, Delay)>();
        foreach (var sensor in sensors.Where(sensor => sensor != anchor))
        {
            var spectra = SpectraOf(data, sensor, length);
            var stdS = StdOf(sensor, (data.StartS + data.EndS) / 2);
            var reference = anchorSpectra.Concat(neighbours.SelectMany(neighbour => neighbour));
            if (DelayEstimator.Estimate(reference, spectra, data.RateHz, settings.MaxOffset, double.IsFinite(stdS) ? 3 * stdS : 0) is { } delay)
            {
                delays.Add((sensor, delay));
                spectra.ForEach(channel => channel.Advance(delay.Seconds * data.RateHz));
                neighbours = [.. neighbours.TakeLast(NeighboursKept - 1), spectra];
            }
        }
        return delays;
    }

    private void Record(SampleBlock data, string anchor, List<(string Sensor, Delay Delay)> delays)
    {
        var timeS = (data.StartS + data.EndS) / 2;
        var totals = delays.ConvertAll(one => (one.Sensor, one.Delay, OffsetS: LineOf(one.Sensor, timeS).OffsetS + one.Delay.Seconds));
        if (anchor != referenceSensor && !histories.ContainsKey(anchor))
        {
            histories.Clear();
            referenceSensor = anchor;
        }
        foreach (var (sensor, delay, offsetS) in totals.Where(one => one.Sensor != referenceSensor))
        {
            var reading = new OffsetReading(data.StartS, data.EndS, offsetS, delay.StdS);
            histories[sensor] = histories.TryGetValue(sensor, out var history) ? history.With(reading, delay.Matters) : new([reading], delay.Matters);
        }
    }

    // Velocity is a quarter cycle out of phase with the other kinds of motion, so it is used only where there is nothing else.
    private static List<SegmentSpectra> SpectraOf(SampleBlock data, string sensor, int length)
    {
        var rows = Enumerable.Range(0, data.Channels.Count).Where(row => data.Channels[row] is { IsResponse: true } channel && channel.Sensor == sensor).ToList();
        var inPhase = rows.FindAll(row => data.Channels[row].Quantity != Quantity.Velocity);
        rows = inPhase.Count > 0 ? inPhase : rows;
        var picked = Math.Min(rows.Count, ChannelsPerSensor);
        return [.. Enumerable.Range(0, picked).Select(i => new SegmentSpectra(data.Samples[rows[(2 * i + 1) * rows.Count / (2 * picked)]], length, length / 2))];
    }
}
