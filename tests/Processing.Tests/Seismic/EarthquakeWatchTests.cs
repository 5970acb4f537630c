using BridgeMonitor.Processing.Seismic;

namespace BridgeMonitor.Processing.Tests.Seismic;

/// <summary>Hourly windows of one mode at 3 Hz, with an earthquake at the end of the second day.</summary>
public sealed class EarthquakeWatchTests
{
    private const double HourS = 3600;
    private const int ShockHour = 48;

    [Fact]
    public void Shaking_and_settling_are_told_from_ambient_windows()
    {
        var watch = new EarthquakeWatch(new());
        watch.NoteShaking(1000, 1100);

        Assert.Equal(
            [WindowPhase.Ambient, WindowPhase.Shaking, WindowPhase.Settling, WindowPhase.Ambient],
            new[] { 0, 600, 86000, 87600 }.Select(startS => watch.PhaseOf(startS, startS + 600)));
    }

    [Fact]
    public void Softening_that_ends_within_the_settling_time_is_reported_but_raises_nothing()
    {
        var (findings, comparisons) = Run(hoursAfter => (hoursAfter < 20 ? 2.7 : 3, 1));

        Assert.DoesNotContain(findings, finding => finding.Kind == AlertKind.StiffnessChange);
        Assert.Contains(comparisons, comparison => comparison is { Settled: false, ChangePercent: < -9 });
        Assert.Contains(comparisons, comparison => comparison is { Settled: true, ChangePercent: > -1 });
        Assert.False(Assert.Single(findings).Active);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_loss_that_outlasts_it_is_a_stiffness_change_until_the_bridge_recovers(bool restarting)
    {
        var changes = Run(hoursAfter => (hoursAfter < 40 ? 2.7 : 3, 1), restarting).Findings.FindAll(finding => finding.Kind == AlertKind.StiffnessChange);

        Assert.InRange(changes[0].TimeS / HourS - ShockHour, 24, 30);
        Assert.Equal(-10, changes[0].ChangePercent!.Value, 0.3);
        Assert.False(changes[^1].Active);
    }

    [Fact]
    public void A_lower_frequency_at_another_amplitude_is_no_stiffness_change() =>
        Assert.DoesNotContain(Run(_ => (2.7, 5)).Findings, finding => finding.Kind == AlertKind.StiffnessChange);

    [Fact]
    public void A_window_dated_years_ahead_hides_no_loss() =>
        Assert.Contains(Run(_ => (2.7, 1), restarting: true, misdatedHour: ShockHour + 1).Findings, finding => finding.Kind == AlertKind.StiffnessChange);

    private static (List<Finding> Findings, IReadOnlyList<ModeComparison> Comparisons) Run(
        Func<int, (double Hz, double Amplitude)> after, bool restarting = false, int? misdatedHour = null)
    {
        var (watch, random, findings) = (new EarthquakeWatch(new()), new Random(1), new List<Finding>());
        IReadOnlyList<ModeComparison> comparisons = [];
        for (var hour = 0; hour < ShockHour + 90; hour++)
        {
            if (hour == ShockHour)
            {
                watch.ObserveEvent(
                    new() { Id = "quake", Start = UtcTime.ToDate(hour * HourS - 600), DurationS = 60, SampleRateHz = 100, PeakGroundAcceleration = 3 });
            }
            var (hz, amplitude) = hour < ShockHour ? (3, 1) : after(hour - ShockHour);
            var startS = hour * HourS + (hour == misdatedHour ? 4e8 : 0);
            var window = new Window(new([new("deck", Quantity.Acceleration)], startS, 2 / 600.0, [[0.01 * amplitude, -0.01 * amplitude]]));
            var aftermath = watch.ObserveWindow(window, [new("m1", new(hz + 0.005 * random.NextDouble(), 0.002, 0.02, 0.002, new Dictionary<string, double>()))]);
            findings.AddRange(aftermath.Findings);
            comparisons = aftermath.Comparisons.GetValueOrDefault("quake", comparisons);
            watch = restarting ? new(new(), Json.Read<EarthquakeWatch.State>(Json.Write(watch.Save()))) : watch;
        }
        return (findings, comparisons);
    }
}
