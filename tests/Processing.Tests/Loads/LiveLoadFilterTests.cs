using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Filtering;
using CsCheck;
using MathNet.Numerics.Statistics;
using static BridgeMonitor.Processing.Tests.Loads.Estimates;
using static BridgeMonitor.Support.LoadedSpan;

namespace BridgeMonitor.Processing.Tests.Loads;

public sealed class LiveLoadFilterTests
{
    private const double RateHz = 50;
    private static readonly LoadedSpan Span = new([(2, 0.01, 5000)], [.. Accelerometers(0.3, 0.5, 0.6), ("d", Quantity.Displacement, 0.5)]);

    [Fact]
    public void Packets_give_the_numbers_of_the_whole_through_gaps_and_retuning()
    {
        var data = Steady(60).Data;
        Array.ForEach(data.Samples, row => row.AsSpan(900..1000).Fill(double.NaN));
        data.Samples[1].AsSpan(2000..2200).Fill(double.NaN);
        double[] Load(int packet) =>
            Stream(Model(Span), data, packet, filter => filter.Retune(Model(Detuned(1.01)), data.Slice(0, 800), 35)).Between(0, 60)!.Row("mode1");
        var whole = Load(data.Length);

        Gen.Int[1, 700].Sample(packet => Assert.Equal(whole, Load(packet)), seed: "0N0XIzNsQ0O2", iter: 8, threads: 1);
    }

    [Fact]
    public void A_day_on_accelerations_alone_shows_no_drift()
    {
        const int Hour = 3600 * 16;
        var span = new LoadedSpan([(0.42, 0.014, 27570)], Accelerometers(0.29, 0.47));
        var (data, _, loads) = span.Record((_, timeS) => 700 + 280 * double.SinPi(3.6 * timeS), 16, 86400, noise: 0.02);
        for (var index = 0; index < data.Length; index++)
        {
            // Gravity, and a zero that follows the day's warmth.
            data.Samples[0][index] += Units.StandardGravity + 0.002 * double.SinPi(2.0 * index / data.Length);
        }

        var estimate = Stream(Model(span), data, packet: 4000).Between(0, 86400)!;

        var (load, truth) = (estimate.Row("mode1"), Array.ConvertAll(loads[0], value => value - 700));
        double ErrorIn(int hour) => Error(load[(hour * Hour)..((hour + 1) * Hour)], truth[(hour * Hour)..((hour + 1) * Hour)]);
        Assert.False(estimate.HasStaticPart);
        Assert.All(Enumerable.Range(1, 23), hour => Assert.InRange(ErrorIn(hour), 0, 1.5 * estimate.Std[0] / truth.RootMeanSquare()));
        Assert.InRange(ErrorIn(23) / ErrorIn(1), 0.7, 1.3);
        Assert.InRange(ErrorAbove(1, 16, load[^Hour..], truth[^Hour..]), 0, 0.1);
        Assert.Equal(0, load[^Hour..].Mean(), 0.01 * 280);
    }

    [Fact]
    public void It_recovers_after_a_gap()
    {
        var (data, _, loads) = Steady(60);
        Array.ForEach(data.Samples, row => row.AsSpan(1000..1300).Fill(double.NaN));

        var load = Stream(Model(Span), data).Between(0, 60)!.Row("mode1");

        Assert.Equal(300, load.Count(double.IsNaN));
        Assert.InRange(Error(load[1300..], loads[0][1300..]), 0, 0.05);
    }

    [Fact]
    public void It_goes_on_through_lost_channels_and_says_when_the_static_part_is_missing()
    {
        var (data, _, loads) = Steady(120);
        data.Samples[0].AsSpan(1000..2000).Fill(double.NaN);
        data.Samples[3].AsSpan(3000..4000).Fill(double.NaN);

        var filter = Stream(Model(Span), data);

        Assert.InRange(Error(filter.Between(20, 60)!.Row("mode1"), loads[0][1000..3000]), 0, 0.05);
        Assert.False(filter.Between(60, 80)!.HasStaticPart);
        Assert.True(filter.Between(81, 120)!.HasStaticPart);
        Assert.InRange(Error(filter.Between(81, 120)!.Row("mode1"), loads[0][4050..]), 0, 0.05);
    }

    [Fact]
    public void A_stuck_sensor_is_set_aside_and_one_that_comes_late_joins()
    {
        var (data, _, loads) = Steady(120);
        data.Samples[0].AsSpan(1000..).Fill(0.3);
        data.Samples[1].AsSpan(..1000).Fill(double.NaN);

        var estimate = Stream(Model(Span), data, prepare: filter => filter.Retune(Model(Span), data.Slice(0, 3500), 75)).Between(80, 120)!;

        Assert.True(double.IsNaN(estimate.Noise[0]) && estimate.Noise[1] > 0);
        Assert.InRange(Error(estimate.Row("mode1"), loads[0][4000..]), 0, 0.06);
    }

    [Fact]
    public void Retuning_corrects_the_load_without_a_jump()
    {
        var (data, _, loads) = Steady(120, noise: 0.001);

        var load = Stream(Model(Detuned(1.05)), data, prepare: filter => filter.Retune(Model(Span), data.Slice(0, 2900), 60)).Between(0, 120)!.Row("mode1");

        var errors = load.Zip(loads[0], (value, right) => value - right).ToArray();
        double LargestStep(Range samples) => errors[samples].Zip(errors[samples].Skip(1), (one, next) => Math.Abs(next - one)).Max();
        Assert.InRange(Error(load[2000..3000], loads[0][2000..3000]), 0.08, 1);
        Assert.InRange(Error(load[3200..], loads[0][3200..]), 0, 0.02);
        Assert.InRange(LargestStep(2995..3200), 0, 1.2 * LargestStep(2000..2995));
    }

    [Fact]
    public void It_follows_a_sensor_that_grows_noisy()
    {
        var (data, clean, _) = Steady(120);
        for (var index = 600; index < data.Length; index++)
        {
            data.Samples[0][index] += 9 * (data.Samples[0][index] - clean.Samples[0][index]);
        }

        var noise = Stream(Model(Span), data, prepare: filter => filter.Retune(Model(Span), data.Slice(0, 4500), 100)).Between(100, 120)!.Noise;

        Assert.InRange(noise[0] / (0.1 * clean.Samples[0].RootMeanSquare()), 0.6, 1.3);
    }

    [Fact]
    public void Once_running_it_allocates_nothing()
    {
        var data = Steady(60).Data;
        var filter = Stream(Model(Span), data);

        var before = GC.GetAllocatedBytesForCurrentThread();
        filter.Push(data);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_window_takes_the_tracked_mode_and_not_a_harmonic_of_the_footsteps()
    {
        var data = Steady(120, noise: 0.001).Data;
        var shape = Span.Sensors.ToDictionary(sensor => sensor.Name, sensor => Shape(0, sensor.At));
        Mode[] modes = [new(2, 0.002, 0.01, 0.001, shape),
            new(2.09, 1e-4, 1e-5, 1e-5, shape), new(2.1, 0.002, 0.01, 0.001, new Dictionary<string, double> { ["a1"] = 1, ["a3"] = -1 })];
        var monitor = new LoadMonitor(Detuned(1.05).Modal, new(), new(), memoryS: 100);
        var stream = monitor.Start(data)!;

        var points = Enumerable.Range(0, 4).Select(window =>
        {
            var block = data.Slice(1500 * window, 1500);
            stream.Push(block);
            return Assert.Single(monitor.Observe(new(block), modes, [stream]));
        }).ToList();

        Assert.Equal(2, stream.Model.Modal.FrequenciesHz[0]);
        Assert.All([points[0], points[2], points[3]], point => Assert.Equal(300, point.Fields["envelope_95"], 10.0));
        Assert.Equal(700, points[3].Fields["mean"], 5.0);
        Assert.Equal(1.7, points[3].Fields["pacing_hz"], 0.01);
        Assert.Equal(300 / 700.0, points[3].Fields["k_alpha1"], 0.02);
    }

    private static LoadedSpan Detuned(double factor) => Span with { Modes = [Span.Modes[0] with { Hz = factor * Span.Modes[0].Hz }] };

    private static LoadedRecord Steady(double durationS, double noise = 0.01) =>
        Span.Record((_, timeS) => 700 + 300 * double.SinPi(3.4 * timeS), RateHz, durationS, noise);
}
