using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Signals;
using BridgeMonitor.Processing.Signals.Filters;

namespace BridgeMonitor.Processing.Loads.Comfort;

/// <summary>How one accelerometer's place felt over a window or a recording. Its JSON keys are public.</summary>
internal sealed record ComfortLevel(string Channel, Direction Direction, double PeakMs2, double RmsMs2, bool LockInRisk)
{
    /// <summary>Amplitudes are taken over slices this long, which hold nearly a whole cycle of the slowest footbridge.</summary>
    public const double SliceS = 5;

    public SetraClass Setra => ComfortClasses.Setra(Direction, PeakMs2);

    public string En1990 => ComfortClasses.En1990(Direction, PeakMs2);

    /// <summary>Keeps what footsteps excite. The limits were not written for the rattle above it.</summary>
    public static IirFilter FilterFor(Direction direction, double rateHz) => new(Butterworth.BandPass(4, 0, direction == Direction.Vertical ? 10 : 5, rateHz));

    /// <summary>The accelerometers whose direction is known.</summary>
    public static IEnumerable<(int Row, Direction Direction)> Judged(SampleBlock data, ComfortSettings settings, FootbridgeSettings footbridge) =>
        from row in Enumerable.Range(0, settings.Enabled && data.RateHz > 0 ? data.Channels.Count : 0)
        where data.Channels[row].Quantity == Quantity.Acceleration
        let direction = footbridge.DirectionOf(data.Channels[row].Id)
        where direction is not null
        select (row, direction.Value);

    public static IEnumerable<ComfortLevel> Of(SampleBlock data, ComfortSettings settings, FootbridgeSettings footbridge)
    {
        var felt = new double[data.Length];
        foreach (var (row, named) in Judged(data, settings, footbridge))
        {
            FilterFor(named, data.RateHz).Process(data.Samples[row], felt);
            if (Swing.Amplitudes(felt, (int)Math.Ceiling(SliceS * data.RateHz)) is { Count: > 0 } amplitudes)
            {
                var (id, peakMs2) = (data.Channels[row].Id, amplitudes.Max());
                var (mean, variance) = Simd.MeanAndVariance(Gaps.Without(felt));
                var direction = footbridge.DirectionOf(id, mean) ?? named;
                yield return new(id, direction, peakMs2, Math.Sqrt(variance), settings.RisksLockIn(direction, peakMs2));
            }
        }
    }

    public TrendPoint ToPoint(double timeS)
    {
        var point = TrendPoint.Of(
            "comfort",
            timeS,
            ("peak_ms2", PeakMs2),
            ("rms_ms2", RmsMs2),
            ("setra_class", (int)Setra),
            ("en1990_ratio", ComfortClasses.En1990Ratio(Direction, PeakMs2)),
            ("lock_in_risk", Direction != Direction.Lateral ? null : LockInRisk ? 1 : 0));
        var words = new Dictionary<string, string> { ["setra"] = Json.Word(Setra), ["en1990"] = En1990 };
        return point.Tagged("channel", Channel).Tagged("direction", Json.Word(Direction)) with { Text = words };
    }
}
