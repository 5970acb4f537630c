using BridgeMonitor.Processing.Signals;
using BridgeMonitor.Processing.Signals.Health;
using BridgeMonitor.Processing.Tests.Signals.Alignment;
using static BridgeMonitor.Processing.Tests.Signals.Health.WatchedSite;

namespace BridgeMonitor.Processing.Tests.Signals.Health;

public class HealthySensorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Traffic_from_nothing_to_a_hundredfold_is_no_fault(int channels)
    {
        var site = new WatchedSite(channels);

        AssertHealthy(site, [.. new[] { 0, 1, 0.25, 4, 0.01, 0, 100, 1 }.SelectMany(traffic => site.Run(3, traffic: traffic))]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Heavy_trucks_are_no_fault(int channels)
    {
        var site = new WatchedSite(channels);
        site.Run(3);

        // Each strikes a joint, and the deck rings at fifty times its usual level.
        AssertHealthy(site, site.Run(4, data => WithAll(data, (x, i) => x * (1 + 50 * Math.Exp(-(i + 1000) % 3000 / 40.0)))));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(4, false)]
    [InlineData(4, true)]
    public void A_quiet_night_at_the_quantisation_floor_is_no_fault(int channels, bool resampled)
    {
        const double countMs2 = 0.002;
        var site = new WatchedSite(channels);
        SampleBlock Logged(SampleBlock data)
        {
            var counts = WithAll(data, (x, _) => 9.8 + countMs2 * Math.Round(x / countMs2));
            return resampled ? counts with { Samples = [.. counts.Samples.Select(row => Resampler.Resample(row, 20, 20.013)[..row.Length])] } : counts;
        }

        AssertHealthy(site, [.. new[] { 2, 1, 0.3, 0.1, 0.03, 0.02, 0.01, 0, 0, 0.02, 1 }.SelectMany(traffic => site.Run(2, Logged, traffic))]);
    }

    [Fact]
    public void Modes_that_are_driven_unevenly_or_move_with_damage_are_no_fault()
    {
        var (site, random) = (new WatchedSite(), new Random(3));
        var healthy = site.Structure;
        var reports = new List<HealthReport>();
        for (var hour = 0; hour < 24; hour++)
        {
            var damage = hour < 12 ? 0 : 1;
            var modes = healthy.Modes.Select(mode => (Mode: mode, Level: Math.Pow(10, random.NextDouble() - 0.5))).Select(driven => driven.Mode with
            {
                FrequencyHz = driven.Mode.FrequencyHz * (1 - 0.03 * damage),
                Shape = [.. driven.Mode.Shape.Select((entry, row) => driven.Level * entry * (row == 1 ? 1 + 0.2 * damage : 1))],
            });
            site.Structure = healthy with { Modes = [.. modes] };
            reports.AddRange(site.Run(1));
        }

        AssertHealthy(site, reports);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.8)]
    [InlineData(2.37)]
    public void A_pure_sine_is_not_clipped(double hz)
    {
        var site = new WatchedSite(2);

        AssertHealthy(site, site.Run(3, data => WithAll(data, (_, i) => Math.Round(double.SinPi(2 * hz * i / 20), 4))));
    }

    [Fact]
    public void A_steady_temperature_an_idle_shaker_and_strain_that_follows_the_sun_are_no_fault()
    {
        Quantity[] quantities = [Quantity.Acceleration, Quantity.Temperature, Quantity.Force, Quantity.Strain];
        var site = new WatchedSite(4) { ChannelAt = row => new($"c{row}", quantities[row]) };

        AssertHealthy(site, site.Run(4, data => With(With(With(data, 1, (_, _) => 12), 2, (_, _) => 0), 3, (x, i) => x + site.Hour + i / 12000.0)));
    }

    [Fact]
    public void A_late_backlog_misses_nobody_and_its_old_faults_are_only_left_out()
    {
        var site = new WatchedSite { Hour = 100 };
        site.Run(3);
        site.Hour = 0;
        var late = Enumerable.Range(0, 4).Select(_ => site.Assess(With(site.Next(), 0, (_, _) => 0).Select(["a1", "a2"]), late: true)).ToList();

        Assert.All(late, report => Assert.Equal("a2", Assert.Single(report.Window.Data.Channels).Id));
        Assert.Empty(site.Findings);
        Assert.All(ChannelStatus.List(site.State), status => Assert.Equal(("ok", true), (status.State, status.Used)));
    }

    [Fact]
    public void Files_after_a_clock_was_set_back_are_no_backlog()
    {
        var site = new WatchedSite { Hour = 1000 };
        site.Run(1);
        site.SetBack(hour: 0);
        site.Run(2, data => With(data, 0, (_, _) => 0) with { File = new("right.csv") });

        Assert.Equal("a1", Assert.Single(site.Findings).Channel);
    }

    [Fact]
    public void A_window_dated_2037_does_not_blind_the_ones_after_it()
    {
        var site = new WatchedSite();
        site.Assess(site.Next() with { StartS = 2.12e9, File = new("wrong.csv") });
        site.Run(1, data => With(data, 0, (_, _) => 0) with { File = new("right.csv") });

        Assert.Equal("a1", Assert.Single(site.Findings).Channel);
    }

    [Theory]
    [InlineData("ambient/weimar-frame.csv", 600, 256.0)]
    [InlineData("ambient/weimar-frame.csv", 20, 256.0)]
    [InlineData("gcdc", 600, null)]
    [InlineData("synthetic/loggers", 120, null)]
    [InlineData("synthetic/deck.csv", 60, null)]
    [InlineData("synthetic/slab.csv", 600, null)]
    [InlineData("synthetic/sites.csv", 600, null)]
    [InlineData("synthetic/two-span.csv", 600, null)]
    [InlineData("synthetic/pier-ambient.csv", 30, null)]
    [InlineData("synthetic/pier-forced.csv", 30, null)]
    public void The_reference_recordings_have_no_fault(string path, double lengthS, double? rateHz)
    {
        var windows = CollectedOutput.Of(Recordings.Blocks(path, rateHz), Feeds.Options(lengthS, lengthS)).Windows;
        var health = new SensorHealth(new(), null);

        Assert.NotEmpty(windows);
        Assert.All(windows.Select(health.Assess), report => Assert.Empty(Complaints(report)));
    }

    private static IEnumerable<string> Complaints(HealthReport report) => report.Findings.Select(finding => finding.Message)
        .Concat(report.Points.Where(point => point.Fields["used"] == 0).Select(point => $"{point.Tags["channel"]} {point.Text!["state"]} at {point.TimeS}"));

    private static void AssertHealthy(WatchedSite site, List<HealthReport> reports)
    {
        Assert.Empty(reports.SelectMany(Complaints));
        Assert.Empty(site.Findings);
    }
}
