using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using BridgeMonitor.Processing.Structures.Updating;
using MathNet.Numerics.Distributions;

namespace BridgeMonitor.Processing.Tests.Structures;

public class ModelUpdaterTests
{
    private static readonly StructuralModel Truth = BuiltInBridge.Settings.Build();
    private static readonly string[] Stiffnesses = ["k_left", "k_middle", "k_right", "modulus"];

    /// <summary>The bridge with the starting values of two-span.yaml.</summary>
    internal static BeamSettings Guess { get; } = BuiltInBridge.Settings with
    {
        Parameters = BuiltInBridge.Settings.Parameters.Keys
            .Zip([15000, 9000, 20000, 0.8e9, 0.25, 0.0015])
            .ToDictionary(p => p.First, p => new ParameterSettings { Start = p.Second }),
    };

    /// <summary>A model's modes below 9 Hz as a window would give them, with noise if there is a generator.</summary>
    internal static List<Mode> Measure(StructuralModel model, double[] values, Random? random = null, double highestHz = 9)
    {
        var modes = ModalModel.From(model, values, highestHz);
        double Noise(double std) => random is null ? 0 : Normal.Sample(random, 0, std);
        return [.. modes.FrequenciesHz.Select((hz, i) =>
        {
            var (shape, std) = (modes.SensorShapes.Column(i).Normalize(double.PositiveInfinity), 0.004 / Math.Sqrt(hz));
            var entries = modes.Sensors.Index().ToDictionary(s => s.Item.Name, s => shape[s.Index] + Noise(0.02));
            return new Mode(hz * (1 + Noise(std)), hz * std, modes.DampingRatios[i] * (1 + Noise(0.15)), 0.15 * modes.DampingRatios[i], entries);
        })];
    }

    [Fact]
    public void Exact_modes_give_the_true_parameters_from_a_start_25_percent_off()
    {
        var update = new ModelUpdater(Guess.Build()).Update(Measure(Truth, Truth.StartValues()));

        Assert.True(update.Fits, update.Misfit);
        Assert.All(Truth.Parameters, p => Assert.Equal(1, update.Parameters[p.Name].Value!.Value / p.Start, p.IsStiffness ? 0.001 : 0.02));
        Assert.Equal(Enumerable.Range(0, 11), update.Pairs.Select(pair => pair.ModelMode));
        // Scaling every stiffness by s scales each frequency by the root of s.
        Assert.All(update.Pairs, pair => Assert.Equal(0.5, Stiffnesses.Sum(name => pair.Sensitivities[name]), 1e-6));
    }

    [Fact]
    public void Deviations_hold_with_missing_and_spurious_modes_a_lost_channel_and_other_true_values()
    {
        var (updater, random, errors) = (new ModelUpdater(Guess.Build()), new Random(5), new List<double>());
        for (var trial = 0; trial < 60; trial++)
        {
            var truth = Truth.StartValues().Select(value => value * Math.Exp(0.6 * (random.NextDouble() - 0.5))).ToArray();
            var lost = $"n{1 + 3 * random.Next(10)}";
            var modes = Measure(Truth, truth, random).Where(_ => random.NextDouble() > 0.25)
                .Append(new(0.2 + 8 * random.NextDouble(), 0.01, 0.02, 0.005, Truth.Sensors.ToDictionary(s => s.Name, _ => 2 * random.NextDouble() - 1)))
                .Select(mode => mode with { Shape = mode.Shape.Where(entry => entry.Key != lost).ToDictionary() });

            var update = updater.Update(modes);

            Assert.True(update.Fits, $"Trial {trial}: {update.Misfit}");
            errors.AddRange(Stiffnesses.Select((name, i) => Math.Abs((update.Parameters[name].Value - truth[i]) / update.Parameters[name].Std ?? 0)));
        }

        Assert.InRange(errors.Count(error => error < 2) / (double)errors.Count, 0.9, 0.99);
        Assert.InRange(errors.Max(), 0, 5);
    }

    [Fact]
    public void Two_parameters_that_only_act_together_are_not_identifiable()
    {
        var parameters = new Dictionary<string, ParameterSettings>(Guess.Parameters) { ["inertia"] = new() { Start = 0.05 } };

        var update = new ModelUpdater((Guess with { Parameters = parameters, Inertia = "inertia" }).Build()).Update(Measure(Truth, Truth.StartValues()));

        Assert.Equal(["inertia", "modulus"], update.Parameters.Where(p => !p.Value.Identifiable).Select(p => p.Key).Order());
        Assert.Null(update.Parameters["modulus"].Value);
    }

    [Fact]
    public void The_modes_of_another_bridge_do_not_fit()
    {
        var other = (BuiltInBridge.Settings with { Spans = [40, 80], Masses = [new() { Node = 3, Mass = "3000" }] }).Build();

        var update = new ModelUpdater(Guess.Build()).Update(Measure(other, other.StartValues()));

        Assert.Contains("does not fit", update.Misfit);
        Assert.DoesNotContain(update.Parameters.Values, estimate => estimate.Identifiable);
    }

    [Fact]
    public void No_modes_or_modes_of_other_channels_say_so()
    {
        var updater = new ModelUpdater(Truth);

        Assert.Contains("no modes", updater.Update([]).Misfit);
        Assert.Contains("n1, n4", updater.Update([new(1, 0.01, 0.02, 0.002, new Dictionary<string, double> { ["x"] = 1 })]).Misfit);
    }

    [Fact]
    public void A_sensor_at_half_its_gain_barely_moves_the_stiffnesses()
    {
        var modes = Measure(Truth, Truth.StartValues())
            .Select(mode => mode with { Shape = mode.Shape.ToDictionary(entry => entry.Key, entry => entry.Key == "n7" ? entry.Value / 2 : entry.Value) });

        var update = new ModelUpdater(Guess.Build()).Update(modes);

        Assert.All(Stiffnesses, name => Assert.Equal(1, update.Parameters[name].Value!.Value / Truth.Parameters[Truth.IndexOf(name)].Start, 0.03));
    }

    [Fact]
    public void A_dashpot_is_found_from_the_damping_that_it_adds()
    {
        BeamSettings With(BeamSettings bridge, double dashpot) => bridge with
        {
            Parameters = new Dictionary<string, ParameterSettings>(bridge.Parameters) { ["c"] = new() { Start = dashpot } },
            Supports = [bridge.Supports[0], bridge.Supports[1] with { Damping = "c" }, bridge.Supports[2]],
        };
        var modes = new ModelUpdater(With(BuiltInBridge.Settings, 1500).Build()).ExpectedModes();

        var update = new ModelUpdater(With(Guess, 1000).Build()).Update(modes);

        // Damping is measured to only 15%, so the prior still pulls, by less than the stated deviation.
        Assert.Equal(1500, update.Parameters["c"].Value!.Value, update.Parameters["c"].Std!.Value / 2);
        Assert.Equal(12000, update.Parameters["k_middle"].Value!.Value, 60.0);
    }

    [Fact]
    public void With_dashpots_the_derivatives_of_the_modes_are_their_differences()
    {
        const double Step = 1e-6;
        var model = (Guess with
        {
            Parameters = new Dictionary<string, ParameterSettings>(Guess.Parameters) { ["c"] = new() { Start = 4000 }, ["m"] = new() { Start = 300 } },
            Damping = Guess.Damping with { Ratio = "0.01" },
            Masses = [new() { Node = 3, Mass = "m" }],
            Segments = [new() { From = 5, To = 6, Modulus = "7e8" }],
            Supports = [Guess.Supports[0] with { Damping = "c" }, Guess.Supports[1] with { Damping = "0.5 * c" }, Guess.Supports[2]],
            Sensors = new Dictionary<string, BeamPlaceSettings>(Guess.Sensors) { ["between"] = new() { At = 44 } },
        }).Build();
        var predictor = new ModePredictor(model);
        var at = predictor.Predict(model.StartValues());

        var derivatives = predictor.Derivatives(model.StartValues(), at);

        Assert.All(model.Parameters, (parameter, p) => Assert.All(Enumerable.Range(0, at.Count), i =>
        {
            var moved = predictor.Predict(model.Values((parameter.Name, parameter.Start * Math.Exp(Step))));
            var mode = new MeasuredMode(new(1, 0, 0, 0, model.Sensors.Index().ToDictionary(s => s.Item.Name, s => at.Shapes[s.Index, i])), model.Sensors, signed: true);
            var differences = mode.Residuals(moved, i).Zip(mode.Residuals(at, i), (after, before) => (after - before) / Step);
            Assert.Equal(differences, mode.Slopes(at, derivatives[p], i), (a, b) => Math.Abs(a - b) < 1e-4);
        }));
    }

    [Fact]
    public void The_sketch_says_which_stiffness_acts_in_each_member()
    {
        var sketch = (Guess with { Segments = [new() { From = 2, To = 3, Modulus = "7e8" }] }).Build().Sketch;

        Assert.Equal([["modulus"], [], ["modulus"]], sketch.MemberParameters.Take(3));
    }

    [Fact]
    public void A_model_with_no_parameters_is_only_checked()
    {
        var span = BeamTests.SimpleSpan(10).Build();

        Assert.True(new ModelUpdater(span).Update(Measure(span, [], highestHz: 60)).Fits);
    }
}
