using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Processing.Baselines.Decision;
using static BridgeMonitor.Processing.Tests.Baselines.Watch;

namespace BridgeMonitor.Processing.Tests.Baselines;

public sealed class ChangeDetectorTests
{
    private const int Baseline = 1000;
    private static readonly SimulatedHistory Summer = new(1) { StartDay = 160, MeanC = 12 };

    [Theory]
    [InlineData(-1.5)]
    [InlineData(2)]
    public void A_step_is_found_with_its_onset_sign_and_size(double percent)
    {
        var changes = new Watch(Baseline).Observe(Summer.WithStep(1200, percent).Rows(1400)).Changes;

        Assert.InRange(RowOf(changes[0].TimeS), 1200, 1224);
        Assert.InRange(RowOf(changes[^1].OnsetS), 1198, 1202);
        Assert.Equal(100 * (Math.Pow(1 + percent / 100, 2) - 1), changes[^1].ChangePercent!.Value, 3 * changes[^1].ChangeStdPercent!.Value);
        Assert.InRange(changes[^1].ChangeStdPercent!.Value, 0.05, 0.5);
        Assert.Contains("in mode f2 since", changes[^1].Message);
    }

    [Fact]
    public void A_slow_drift_is_found_although_the_baseline_grows_meanwhile()
    {
        var drifting = Summer with { Change = (row, mode) => -SimulatedHistory.Pattern[mode] * Math.Max(0, row - 400) / 1500.0 };
        var watch = new Watch(336).Observe(drifting.Rows(2600));

        Assert.InRange(RowOf(watch.Changes[0].TimeS), 400, 2200);
        Assert.Contains("gradually", watch.Changes[^1].Message);
        Assert.True(watch.Detector.Register.Baselines[0].Windows > 336);
    }

    [Fact]
    public void Without_a_thermometer_the_modes_are_judged_against_each_other()
    {
        double[] retrofit = [-0.5, -0.3, 2.1, -0.8];
        var history = Summer.WithoutThermometer() with { Change = (row, mode) => row >= 1500 ? retrofit[mode] : 0 };
        var changes = new Watch(Baseline).Observe(history.Rows(1600)).Changes;

        Assert.InRange(RowOf(changes[0].TimeS), 1500, 1524);
        Assert.Equal(4.2, changes[^1].ChangePercent!.Value, 3 * changes[^1].ChangeStdPercent!.Value);
    }

    [Fact]
    public void Without_a_thermometer_an_even_loss_beyond_any_heat_is_still_found()
    {
        var history = Summer.WithoutThermometer() with { Change = (row, _) => row >= 1100 ? -7 : 0 };
        var changes = new Watch(Baseline).Observe(history.Rows(1200)).Changes;

        Assert.InRange(RowOf(changes[0].TimeS), 1100, 1124);
        Assert.Equal(-13.5, changes[^1].ChangePercent!.Value, 2.0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_first_frost_is_outside_the_baseline_until_it_has_been_learned(bool measured)
    {
        var autumn = new SimulatedHistory(2) { StartDay = 250 };
        var watch = new Watch(Baseline).Observe((measured ? autumn : autumn.WithoutThermometer()).Rows(4500));

        Assert.Empty(watch.Changes);
        Assert.Contains(watch.Findings, finding => finding is { Kind: AlertKind.OutsideBaseline, Active: true });
        Assert.False(watch.Findings[^1].Active);
        Assert.True(!measured || watch.Detector.Register.Baselines[0].LowestTemperature < -3);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-127)]
    [InlineData(19.5)]
    public void A_thermometer_that_dies_or_sticks_raises_nothing_and_hides_no_damage(double reading)
    {
        var history = Summer with { Thermometer = (row, airC) => row < 1100 ? airC : reading, Change = (row, mode) => row >= 1500 && mode == 1 ? -2 : 0 };

        Assert.InRange(RowOf(new Watch(Baseline).Observe(history.Rows(1550)).Changes[0].TimeS), 1500, 1524);
    }

    [Fact]
    public void A_baseline_of_twenty_windows_finds_a_large_change_and_nothing_before_it()
    {
        var watches = Enumerable.Range(0, 20).Select(seed => new Watch(20).Observe((Summer with { Seed = seed }).WithStep(60, -8).Rows(120)));

        // In one of these a warm spell puts the bridge outside its baseline as the change begins.
        Assert.All(watches, watch => Assert.InRange(RowOf(watch.Changes[0].TimeS), 60, 79));
    }

    [Fact]
    public void Heat_far_beyond_a_short_baseline_is_no_loss_even_after_months_without_data()
    {
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            var spring = new SimulatedHistory(seed) { StartDay = 60, MeanC = 16 };
            var watch = new Watch(20).Observe(spring.Rows(3000).Where((_, row) => row is < 20 or > 2700));

            Assert.Contains(watch.Findings, finding => finding.Kind == AlertKind.OutsideBaseline);
            Assert.Empty(watch.Changes);
        });
    }

    [Fact]
    public void A_gross_change_in_one_of_many_modes_is_found_soon_after_a_short_baseline()
    {
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            var noise = new MathNet.Numerics.Distributions.Normal(0, 0.01, new Random(seed));
            Mode Noisy(double hz) => new(hz * (1 + noise.Sample()), 0, 0.02, 0, new Dictionary<string, double>());
            var rows = Enumerable.Range(0, 60).Select(row => new Observation(
                SimulatedHistory.TimeOf(row),
                [.. Enumerable.Range(1, 11).Select(order => new TrackedMode($"m{order}", Noisy(order == 1 && row >= 48 ? 0.89 : order)))]));

            Assert.InRange(RowOf(new Watch(24).Observe(rows).Changes[0].TimeS), 48, 59);
        });
    }

    [Fact]
    public void A_brief_dip_and_windows_unsettled_by_an_earthquake_raise_nothing()
    {
        var history = Summer with { Change = (row, _) => row is >= 1050 and < 1053 or >= 1100 and < 1150 ? -3 : 0 };
        var rows = history.Rows(1200).Select((row, index) => row with { Unsettled = index is >= 1100 and < 1150 });

        Assert.Empty(new Watch(Baseline).Observe(rows).Findings);
    }

    [Fact]
    public void A_change_that_ends_is_cleared_once_and_keeps_its_size()
    {
        var history = Summer with { Change = (row, mode) => row is >= 1100 and < 1200 ? -2 * SimulatedHistory.Pattern[mode] : 0 };
        var watch = new Watch(Baseline).Observe(history.Rows(1500));

        Assert.InRange(RowOf(Assert.Single(watch.Findings, finding => !finding.Active).TimeS), 1212, 1260);
        Assert.False(watch.Findings[^1].Active);
        Assert.Equal(-4, watch.Changes[^1].ChangePercent!.Value, 0.6);
    }

    [Fact]
    public void A_mode_that_is_born_later_is_learned_and_then_watched()
    {
        var history = Summer with { Change = (row, mode) => row >= 1000 && mode == 3 ? -2.5 : 0 };
        var rows = history.Rows(1050).Select((row, index) => index < 400 ? row with { Modes = [.. row.Modes.Where(mode => mode.Name != "f4")] } : row);
        var changes = new Watch(336).Observe(rows).Changes;

        Assert.InRange(RowOf(changes[0].TimeS), 1000, 1024);
        Assert.Contains("in mode f4", changes[^1].Message);
    }

    [Fact]
    public void Overlapping_and_late_windows_add_no_evidence()
    {
        var rows = Summer.WithStep(400, -2).Rows(450).ToList();
        var crowded = rows.SelectMany(row => new[]
        {
            row, row with { TimeS = row.TimeS - 86400 }, row with { TimeS = row.TimeS + 60, Environment = new Dictionary<string, double>() },
        });

        Assert.Equal(new Watch(300).Observe(rows).Changes.Select(change => change.Message), new Watch(599).Observe(crowded).Changes.Select(change => change.Message));
    }

    [Fact]
    public void Restarts_change_nothing_and_each_window_writes_little()
    {
        var rows = Summer.WithStep(2100, -2).Rows(2200).ToList();
        var (restarted, store) = (new Watch(336), new MemoryStore());
        foreach (var part in rows.Chunk(301))
        {
            restarted.Observe(part).Restart(store);
        }
        store.CharactersWritten = 0;
        var expected = new Watch(336).Observe(rows).Findings.Select(finding => (finding.TimeS, finding.Message));

        Assert.NotEmpty(restarted.Changes);
        Assert.Equal(expected, restarted.Findings.Select(finding => (finding.TimeS, finding.Message)));
        restarted.Observe([rows[^1] with { TimeS = rows[^1].TimeS + 3600 }]).Detector.Save(store);
        Assert.InRange(store.CharactersWritten, 1, 8000);
    }

    [Fact]
    public void New_settings_start_a_new_baseline_and_do_not_pass_for_damage()
    {
        var rows = Summer.WithStep(200, -4).Rows(400).Select((row, index) => row with { Setup = index < 200 ? "first" : "second" });
        var watch = new Watch(100).Observe(rows);

        Assert.Empty(watch.Changes);
        Assert.Equal([1, 2], watch.Detector.Register.Baselines.Select(baseline => baseline.Number));
    }

    [Fact]
    public void A_new_baseline_after_a_repair_clears_the_alert_and_says_what_it_still_needs()
    {
        var rows = Summer.WithStep(200, 4).Rows(400).ToList();
        var watch = new Watch(100).Observe(rows[..250]);
        Assert.NotEmpty(watch.Changes);
        Assert.Contains(watch.Detector.StartNew("bearing replaced", "crew", rows[249].TimeS), finding => finding is { Cause: ChangeAlarm.Cause, Active: false });
        watch.Findings.Clear();

        Assert.Equal("Learning: 40 of 100 windows; 60 more are needed, about 3 days of data.", watch.Observe(rows[250..290]).Detector.Status.Text);
        Assert.Equal(BaselinePhase.Ready, watch.Observe(rows[290..]).Detector.Status.Phase);
        Assert.Empty(watch.Changes);
    }

    [Fact]
    public void The_threshold_for_one_mode_is_the_square_of_Students_t()
    {
        // A year-long step leaves one test for each length of run, 6.5 or so in all once the longer ones are discounted.
        var tests = Processing.Baselines.Learning.NoiseModel.Lengths.Sum(length => Math.Min(1, 12.0 / length));

        Assert.Equal(3.850, Math.Sqrt(new Threshold(0.001 * tests, 365.25 * 86400).For(features: 1, samples: 21, shares: 1)), 0.001);
    }
}
