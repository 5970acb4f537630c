using BridgeMonitor.Processing.Signals;
using BridgeMonitor.Processing.Signals.Health;
using static BridgeMonitor.Processing.Tests.Signals.Health.WatchedSite;

namespace BridgeMonitor.Processing.Tests.Signals.Health;

public class SensorFaultTests
{
    [Theory]
    [InlineData("empty", "silent")]
    [InlineData("absent", "silent")]
    [InlineData("zero", "flat")]
    [InlineData("stuck", "flat")]
    [InlineData("clipped", "clipped")]
    [InlineData("spikes", "spiking")]
    [InlineData("resampled spikes", "spiking")]
    [InlineData("added noise", "noisy")]
    [InlineData("loud noise", "noisy")]
    [InlineData("own noise", "noise-only")]
    [InlineData("half", "rescaled")]
    [InlineData("double", "rescaled")]
    [InlineData("ramp", "drifting")]
    [InlineData("offset", "drifting")]
    public void A_bad_channel_is_left_out_at_once_raises_one_alert_and_comes_back(string symptom, string fault)
    {
        var site = new WatchedSite();
        site.Run(4);
        var reports = site.Run(3, data => Spoil(site, data, symptom));

        Assert.All(reports, report => Assert.Equal(["a1", "a3", "a4", "a5"], report.Window.Data.Channels.Select(channel => channel.Id)));
        var raised = Assert.Single(site.Findings);
        Assert.Equal(("sensor-fault/a2", AlertKind.SensorFault, true, fault, 5 * 3600.0), (raised.Cause, raised.Kind, raised.Active, (string)raised.Evidence!["fault"]!, raised.OnsetS));
        Assert.Equal(["ok", fault, "ok", "ok", "ok"], ChannelStatus.List(site.State).Select(status => status.State));
        Assert.Equal(fault, reports[^1].Points.Single(point => point.Tags["channel"] == "a2").Text!["state"]);

        site.Run(2);
        Assert.Single(site.Findings);
        Assert.Equal(5, site.Run(2)[^1].Window.Data.Channels.Count);
        Assert.Equal([true, false], site.Findings.Select(finding => finding.Active));
    }

    [Theory]
    [InlineData("zero")]
    [InlineData("empty")]
    [InlineData("clipped")]
    [InlineData("spikes")]
    [InlineData("loud noise")]
    [InlineData("ramp")]
    public void A_plain_fault_needs_no_history(string symptom)
    {
        var site = new WatchedSite();
        site.Run(1, data => Spoil(site, data, symptom), traffic: 1);

        Assert.Equal("a2", Assert.Single(site.Findings).Channel);
    }

    [Theory]
    [InlineData(5, 0.97)]
    [InlineData(3, 0.8)]
    [InlineData(2, 0.7)]
    public void A_sensor_that_fades_raises_one_alert_and_stays_out_through_a_quiet_night(int channels, double fadePerHour)
    {
        var site = new WatchedSite(channels);
        site.Run(6);
        var gain = 1.0;
        site.Run(24, data =>
        {
            gain *= fadePerHour;
            var noise = site.Noise(data.Length, NoiseMs2);
            return With(data, 0, (x, i) => gain * x + Math.Sqrt(1 - gain * gain) * noise[i]);
        });
        var night = site.Run(5, traffic: 0);

        Assert.Equal([("sensor-fault/a1", true)], site.Findings.Select(finding => (finding.Cause, finding.Active)).Distinct());
        Assert.All(night, report => Assert.Equal(-1, report.Window.Data.IndexOf("a1")));
    }

    [Fact]
    public void The_only_sensor_is_noise_only_after_two_days_without_a_resonance()
    {
        var site = new WatchedSite(1);
        site.Run(30);
        site.Run(40, traffic: 0);
        Assert.Empty(site.Findings);

        site.Run(12, traffic: 0);
        Assert.Contains("noise only", Assert.Single(site.Findings).Message);
    }

    [Theory]
    [InlineData(6, 3)]
    [InlineData(3, 3)]
    public void A_tilted_sensor_raises_one_alert_and_is_left_out_unless_it_is_the_only_one(int channels, int left)
    {
        var site = new WatchedSite(channels) { ChannelAt = Axis };
        site.Run(2, data => Tilt(data, 0));
        site.Run(1, data => Tilt(data, 2));
        var report = site.Run(2, data => Tilt(data, 10))[^1];

        Assert.StartsWith("s0 is tilted: gravity has turned by 9.3 degrees", Assert.Single(site.Findings).Message);
        Assert.Equal(left, report.Window.Data.Channels.Count);

        var health = new SensorHealth(new(), site.State);
        Assert.False(Assert.Single(health.Relearn(report.Window.EndS)).Active);
        Assert.Empty(health.Assess(new(Tilt(site.Next(), 10))).Findings);
    }

    [Fact]
    public void A_silent_sensor_raises_one_alert_for_its_three_axes_and_ignoring_it_clears_that()
    {
        var site = new WatchedSite(6) { ChannelAt = Axis };
        site.Run(1);
        site.Run(3, data => data.Where(channel => channel.Sensor == "s0"));
        Assert.Equal("sensor-fault/s1", Assert.Single(site.Findings).Cause);

        var cleared = Assert.Single(new SensorHealth(new() { Ignore = ["s1"] }, site.State).Assess(new(site.Next())).Findings);
        Assert.Equal(("sensor-fault/s1", false), (cleared.Cause, cleared.Active));
    }

    [Fact]
    public void A_replacement_clears_the_alert_and_may_have_another_gain()
    {
        var site = new WatchedSite();
        site.Run(3);
        site.Run(1, data => Spoil(site, data, "zero"));
        site.ChannelAt = row => new($"a{row + 1}", Quantity.Acceleration) { Sensor = row == 1 ? "spare" : "" };
        var reports = site.Run(5, data => Spoil(site, data, "double"));

        Assert.Equal([true, false], site.Findings.Select(finding => finding.Active));
        Assert.All(reports, report => Assert.Equal(5, report.Window.Data.Channels.Count));
    }

    [Fact]
    public void One_glitch_in_ten_overlapping_windows_is_left_out_of_them_and_raises_nothing()
    {
        var site = new WatchedSite(3);
        site.Structure = site.Structure with { DurationS = 2400 };
        var data = With(site.Next(), 1, (x, i) => i == 24100 ? 50 : x);
        var reports = Enumerable.Range(0, 31).Select(minute => site.Assess(data.Slice(1200 * minute, 12000))).ToList();

        Assert.Equal(10, reports.Count(report => report.Window.Data.Channels.Count == 2));
        Assert.Empty(site.Findings);
    }

    [Theory]
    [InlineData(0, 1e6)]
    [InlineData(5000, -1e30)]
    [InlineData(11999, 1e300)]
    public void A_wild_value_in_the_first_window_is_left_out_and_not_learned(int index, double value)
    {
        var site = new WatchedSite(3);
        var reports = site.Run(1, data => With(data, 1, (x, i) => i == index ? value : x)).Concat(site.Run(3));

        Assert.Equal([2, 3, 3, 3], reports.Select(report => report.Window.Data.Channels.Count));
        Assert.Empty(site.Findings);
    }

    [Fact]
    public void Shapes_are_reliable_again_without_the_dead_sensor_whose_clock_was_lost()
    {
        var site = new WatchedSite(3) { ChannelAt = row => new($"s{row}.z", Quantity.Acceleration) { Sensor = $"s{row}" } };
        var window = new Window(With(site.Next(), 1, (_, _) => 0)) { ShapesReliable = false };

        Assert.True(new SensorHealth(new(), null).Assess(window with { OutOfPhase = ["s1"] }).Window.ShapesReliable);
        Assert.False(new SensorHealth(new(), null).Assess(window with { OutOfPhase = ["s1", "s2"] }).Window.ShapesReliable);
    }

    [Fact]
    public void Windows_of_any_length_with_any_gaps_and_values_are_judged_without_a_crash()
    {
        var (site, random) = (new WatchedSite(3), new Random(1));
        site.Run(3);
        var whole = site.Next();
        double[] oddities = [double.NaN, 0, double.PositiveInfinity, double.MaxValue, double.Epsilon, 1];
        for (var trial = 0; trial < 150; trial++)
        {
            var data = whole.Slice(0, (int)Math.Pow(whole.Length, random.NextDouble())) with { StartS = 3600.0 * (10 + trial) };
            var (from, every, oddity) = (random.Next(data.Length), 1 + random.Next(3) * random.Next(200), oddities[trial % oddities.Length]);
            var report = site.Assess(With(data, trial % 3, (x, i) => i >= from && i % every == 0 ? oddity : x));

            Assert.Equal(3, report.Points.Count);
        }
        Assert.Equal(3, site.Run(4)[^1].Window.Data.Channels.Count);
    }

    private static Channel Axis(int row) => new($"s{row / 3}.{"xyz"[row % 3]}", Quantity.Acceleration) { Sensor = $"s{row / 3}" };

    private static SampleBlock Tilt(SampleBlock data, double degrees) => With(
        With(data, 0, (x, _) => x + Units.StandardGravity * double.SinPi(degrees / 180)), 2, (z, _) => z + Units.StandardGravity * double.CosPi(degrees / 180));

    private static SampleBlock Spoil(WatchedSite site, SampleBlock data, string symptom)
    {
        var noise = site.Noise(data.Length, 1);
        var rms = Math.Sqrt(data.Samples[1].Average(x => x * x));
        var spoiled = With(data, 1, (x, i) => symptom switch
        {
            "empty" => double.NaN,
            "zero" => 0,
            "stuck" => i < 3000 ? x : 0.0123,
            "clipped" => Math.Clamp(x, -1.5 * rms, 1.5 * rms),
            "spikes" or "resampled spikes" => i % 997 == 500 ? x + 25 * rms : x,
            "added noise" => x + 3 * RmsMs2 * noise[i],
            "loud noise" => 3 * rms * noise[i],
            "own noise" => NoiseMs2 * noise[i],
            "half" => x / 2,
            "double" => 2 * x,
            "ramp" => x + 0.3 * i / data.Length,
            "offset" => x + 1,
            _ => x,
        });
        if (symptom == "resampled spikes")
        {
            Resampler.Interpolate([[.. spoiled.Samples[1]]], 0.5, 1, [spoiled.Samples[1]], 0, data.Length);
        }
        return symptom == "absent" ? data.Where(channel => channel.Id != "a2") : spoiled;
    }
}
