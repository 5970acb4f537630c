using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Filtering;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static BridgeMonitor.Processing.Tests.Loads.Estimates;
using static BridgeMonitor.Support.LoadedSpan;

namespace BridgeMonitor.Processing.Tests.Loads;

public sealed class LoadSmootherTests
{
    [Fact]
    public void The_reference_slab_gives_its_load()
    {
        var (data, truth) = (Recordings.Load("synthetic/slab.csv"), Recordings.Load("synthetic/slab-true-load.csv").Samples[0]);

        var whole = LoadSmoother.Estimate(Model(Slab), data)!;
        var dynamic = LoadSmoother.Estimate(Model(Slab, without: "d1"), data)!;

        Assert.True(whole.HasStaticPart);
        Assert.InRange(Error(whole.Row("mode1"), truth), 0, 0.04);
        Assert.False(dynamic.HasStaticPart);
        Assert.InRange(ErrorAbove(1, 100, dynamic.Row("mode1"), truth), 0, 0.15);
    }

    [Fact]
    public void The_papers_zero_order_hold_costs_accuracy()
    {
        var (data, truth) = (Recordings.Load("synthetic/slab.csv"), Recordings.Load("synthetic/slab-true-load.csv").Samples[0]);
        var noise = data.Channels.Zip(data.Samples).ToDictionary(pair => pair.First.Id, pair => 0.01 * pair.Second.StandardDeviation());
        double[] Load(Hold hold, bool smooth, params string[] without) =>
            LoadSmoother.Estimate(Model(Slab, new() { Hold = hold, Noise = noise }, without), data, smooth)!.Row("mode1");

        Assert.Equal(0.020, Error(Load(Hold.FirstOrder, smooth: false), truth), 0.002);
        Assert.Equal(0.059, Error(Load(Hold.ZeroOrder, smooth: false), truth), 0.003);
        Assert.Equal(0.086, ErrorAbove(1, 100, Load(Hold.FirstOrder, smooth: true, "d1"), truth), 0.015);
        Assert.Equal(0.49, ErrorAbove(1, 100, Load(Hold.ZeroOrder, smooth: true, "d1"), truth), 0.03);
    }

    [Theory]
    [InlineData(100, 12, 0.01, 1.98, 2)]
    [InlineData(100, 6, 0.01, 1.7, 3)]
    [InlineData(100, 40, 0.005, 2.2, 4)]
    [InlineData(200, 12, 0.015, 1.98, 5)]
    [InlineData(128, 20, 0.015, 1.85, 6)]
    public void Other_walks_over_the_slab_give_their_load_and_noise(double rateHz, double durationS, double noise, double pacingHz, int seed)
    {
        var (data, clean, loads) = Slab.Record(Walker(4, pacingHz), rateHz, durationS, noise, seed);
        data.Samples[2] = Array.ConvertAll(data.Samples[2], value => value + Units.StandardGravity);

        var whole = LoadSmoother.Estimate(Model(Slab), data)!;

        Assert.InRange(Error(whole.Row("mode1"), loads[0]), 0, 0.04);
        Assert.InRange(ErrorAbove(1, rateHz, LoadSmoother.Estimate(Model(Slab, new() { LowestFrequency = 0.8 }, "d1"), data)!.Row("mode1"), loads[0]), 0, 0.15);
        Assert.InRange(whole.Noise[6] / (noise * clean.Samples[6].RootMeanSquare()), 0.85, 1.15);
    }

    // The deviation covers the sensors' noise, so the rate is one at which the hold's own error is small beside it.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_standard_deviation_is_the_size_of_the_error(bool smooth)
    {
        var (data, _, loads) = Slab.Record(Walker(4), 400, 12);

        var estimate = LoadSmoother.Estimate(Model(Slab), data, smooth)!;

        Assert.InRange(estimate.Std[0] / (Error(estimate.Row("mode1"), loads[0]) * loads[0].RootMeanSquare()), 0.85, 1.15);
    }

    // Section 4.4: one walker of 600 N takes nine minutes over the Geierlay footbridge.
    [Fact]
    public void The_second_test_case_gives_the_dynamic_load_from_four_accelerometers_and_all_of_it_with_displacements()
    {
        var span = Geierlay with
        {
            Sensors = [.. Geierlay.Sensors, ("d1", Quantity.Displacement, 0.2), ("d2", Quantity.Displacement, 0.5), ("d3", Quantity.Displacement, 0.8)],
        };
        var (data, _, loads) = span.Record(Walker(540), 100, 600, noise: 0.0025);

        var dynamic = LoadSmoother.Estimate(Model(span, null, "d1", "d2", "d3"), data)!;
        var whole = LoadSmoother.Estimate(Model(span), data)!;

        Assert.False(dynamic.HasStaticPart);
        for (var mode = 0; mode < 3; mode++)
        {
            var walking = Walker(540, staticShare: 0);
            Assert.InRange(Error(dynamic.Data.Samples[mode], Enumerable.Range(0, data.Length).Select(index => walking(mode, index / 100.0))), 0, 0.05);
            Assert.InRange(Error(whole.Data.Samples[mode], loads[mode]), 0, 0.01);
        }
    }

    [Fact]
    public void A_force_at_a_named_point_is_found_from_every_kind_of_sensor()
    {
        var span = new LoadedSpan(
            [(2, 0.01, 5000), (8, 0.01, 5000)],
            [("a", Quantity.Acceleration, 0.3), ("v", Quantity.Velocity, 0.6), ("strain", Quantity.Strain, 0.45), ("jack", Quantity.Displacement, 0.2)]);
        static double Force(double timeS) => 1000 * (1 - Math.Exp(-timeS)) + 300 * Math.Sin(9 * timeS);
        var (data, clean, _) = span.Record((mode, timeS) => Shape(mode, 0.2) * Force(timeS), 200, 20);

        var estimate = LoadSmoother.Estimate(Model(span, new() { Forces = ["jack"] }, "jack"), data)!;

        Assert.True(estimate.HasStaticPart);
        Assert.InRange(Error(estimate.Row("jack"), Enumerable.Range(0, data.Length).Select(index => Force(index / 200.0))), 0, 0.02);
        Assert.InRange(Error(estimate.Row("jack.displacement"), clean.Samples[3]), 0, 0.02);
    }

    [Fact]
    public void A_sensor_left_out_is_predicted_within_a_tenth()
    {
        var span = Geierlay with { Sensors = Accelerometers(0.13, 0.29, 0.47, 0.78, 0.62) };
        var (data, clean, _) = span.Record((mode, timeS) => 500 * Math.Sin((11 + mode) * timeS) + 50 * Math.Sin((2.6 + 0.7 * mode) * timeS), 32, 300, noise: 0.05);
        var model = Model(span, without: "a5");

        Assert.InRange(Error(LoadSmoother.Estimate(model, data)!.Row("a5.acceleration"), clean.Samples[4]), 0, 0.1);
        Assert.InRange(Error(Stream(model, data).Between(0, 300)!.Row("a5.acceleration"), clean.Samples[4]), 0, 0.1);
    }

    [Fact]
    public void Loggers_that_start_and_stop_at_different_times_leave_the_load_sound()
    {
        var (data, _, loads) = Geierlay.Record((mode, timeS) => 5000 * Math.Sin((11 + mode) * timeS), 32, 300);
        data.Samples[3].AsSpan(..100).Fill(double.NaN);
        data.Samples[1].AsSpan(..50).Fill(double.NaN);
        data.Samples[0].AsSpan(^300..).Fill(double.NaN);

        var load = LoadSmoother.Estimate(Model(Geierlay), data)!.Row("mode1");

        Assert.All(load[..50], value => Assert.True(double.IsNaN(value)));
        Assert.InRange(Error(load[100..], loads[0][100..]), 0, 0.15);
    }

    [Fact]
    public void A_lone_accelerometers_noise_is_told_from_a_broadband_load()
    {
        var random = new Random(1);
        double[] steps = [.. Enumerable.Range(0, 6002).Select(_ => random.NextDouble() - 0.5)];
        var (data, clean, _) = new LoadedSpan([(1, 0.02, 1)], Accelerometers(0.5)).Record((_, timeS) => steps[(int)(20 * timeS + 0.5)], 20, 300, noise: 0.02);

        Assert.InRange(LoadSmoother.Estimate(Model(new([(1, 0.02, 1)], Accelerometers(0.5))), data)!.Noise[0] / (0.02 * clean.Samples[0].RootMeanSquare()), 0.7, 1.4);
    }

    [Fact]
    public void A_flat_recording_gives_no_estimate()
    {
        var data = Slab.Record((_, _) => 0, 100, 5).Data;

        Assert.Null(LoadSmoother.Estimate(Model(Slab), data));
    }

    [Fact]
    public void The_settled_gains_are_those_of_the_papers_recursion()
    {
        var system = StateSpace.Of(Model(Slab), 100, [3, 6, 13], [.. Slab.Sensors.Select(sensor => sensor.Name == "d1" ? 1e-5 : 0.02)]);
        var (a, b, g, j, q, r, _, _, _) = system;
        var p = Matrix<double>.Build.Dense(2, 2);
        for (var step = 0; step < 2000; step++)
        {
            var rTilde = g * p * g.Transpose() + r;
            var pP = (j.Transpose() * rTilde.Inverse() * j).Inverse();
            var k = p * g.Transpose() * rTilde.Inverse();
            var (pX, pXp) = (p - k * (rTilde - j * pP * j.Transpose()) * k.Transpose(), -k * j * pP);
            p = a.Append(b) * pX.Append(pXp).Stack(pXp.Transpose().Append(pP)) * a.Append(b).Transpose() + q;
        }

        Assert.All(FilterGains.Settled(system).P.PointwiseDivide(p).Enumerate(), ratio => Assert.Equal(1, ratio, 1e-5));
    }

    // The ambient load gives Q and S. Were either wrong, the errors would not have the predicted size.
    [Fact]
    public void With_an_ambient_load_the_errors_have_the_predicted_covariance()
    {
        var span = new LoadedSpan([(2, 0.02, 1000), (5, 0.02, 1000)], [.. Accelerometers(0.3, 0.6), ("d", Quantity.Displacement, 0.4)]);
        var system = StateSpace.Of(Model(span, new() { Forces = ["a1"], AmbientLoad = 20 }), 50, [0, 1, 2], [0.005, 0.005, 1e-5]);
        var gains = FilterGains.Settled(system);
        var joint = system.Q.Append(system.S).Stack(system.S.Transpose().Append(system.R)).Evd(Symmetricity.Symmetric);
        var root = joint.EigenVectors * joint.D.PointwiseMaximum(0).PointwiseSqrt();
        var (random, error, squares) = (new MathNet.Numerics.Distributions.Normal(new Random(1)), Vector<double>.Build.Dense(4), Vector<double>.Build.Dense(4));
        for (var step = 0; step < 20000; step++)
        {
            var noise = root * Vector<double>.Build.Random(7, random);
            error = system.A * error + noise.SubVector(0, 4) - gains.N * (system.G * error + noise.SubVector(4, 3));
            squares += error.PointwisePower(2) / 20000;
        }

        Assert.True(system.S.FrobeniusNorm() > 0);
        Assert.All(squares.PointwiseDivide(gains.P.Diagonal()), ratio => Assert.InRange(ratio, 0.8, 1.2));
    }
}
