using System.Numerics;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Processing.Tests.Modal;

public class InputOutputIdentifierTests
{
    private const double RateHz = 50;
    private static readonly TrueMode[] Modes = [new(2.5, 0.2, [1, 0.7, 0.2]), new(6, 0.03, [0.5, -0.3, -1])];

    [Fact]
    public void The_resonance_of_an_input_is_not_taken_for_a_mode()
    {
        var (inputs, outputs) = Shake(seed: 1, noise: 0.03);
        Assert.Contains(new ModalIdentifier(new()).Identify(outputs).Modes, mode => Math.Abs(mode.FrequencyHz - 4) < 0.1);
        var modes = new InputOutputIdentifier(new()).Identify(inputs, outputs).Modes;
        Assert.Equal(Modes.Length, modes.Count);
        foreach (var (truth, mode) in Modes.Zip(modes))
        {
            Assert.Equal(truth.FrequencyHz, mode.FrequencyHz, 0.005 * truth.FrequencyHz);
            Assert.Equal(truth.DampingRatio, mode.DampingRatio, 0.05 * truth.DampingRatio);
            Assert.Equal(truth.Shape[1] / truth.Shape[0], mode.Shape["a2"] / mode.Shape["a1"], 0.02);
        }
    }

    [Fact]
    public void The_deviations_cover_the_errors()
    {
        var score = new ModalScore();
        foreach (var seed in Enumerable.Range(0, 20))
        {
            var (inputs, outputs) = Shake(seed, noise: 0.1);
            score.Add($"seed {seed}", new(Modes, RateHz, 60, 0.1), new InputOutputIdentifier(new()).Identify(inputs, outputs));
        }
        Assert.Empty(score.Missed);
        Assert.True(score.FalseModes.Count <= 2, string.Join('\n', score.FalseModes));
        Assert.InRange(ModalScore.WithinTwo(score.FrequencyErrors), 0.85, 1);
        Assert.InRange(score.FrequencyErrors.Average(Math.Abs), 0.5, 1.2);
    }

    [Fact]
    public void A_noise_free_record_gives_the_exact_model()
    {
        var (inputs, outputs) = Shake(seed: 2, noise: 0);
        var poles = Moesp.Realise(inputs.Samples, outputs.Samples, RateHz, order: 4, blockRows: 6).Poles();
        Assert.Equal(Modes.Select(mode => mode.FrequencyHz), poles.Select(pole => Math.Round(pole.Magnitude / (2 * Math.PI), 7)));
        Assert.Equal(Modes.Length, new InputOutputIdentifier(new()).Identify(inputs, outputs).Modes.Count);
    }

    [Fact]
    public void The_shaken_pier_gives_the_frequencies_of_its_paper()
    {
        var record = Recordings.Load("synthetic/pier-forced.csv");
        var modes = new InputOutputIdentifier(new()).Identify(record.Select(["force"]), record.Where(channel => channel.IsResponse)).Modes;
        Assert.Equal([1.2942, 6.9695], modes.Select(mode => mode.FrequencyHz), (expected, actual) => Math.Abs(actual - expected) < 0.002);
    }

    [Fact]
    public void Inputs_that_cannot_serve_are_refused()
    {
        var (inputs, outputs) = Shake(seed: 3, noise: 0.1);
        var still = inputs with { Samples = [new double[inputs.Length], new double[inputs.Length]] };
        var identifier = new InputOutputIdentifier(new());
        Assert.Contains("no usable input", Assert.Throws<InputException>(() => identifier.Identify(still, outputs)).Message);
        Assert.Contains("both an input and an output", Assert.Throws<InputException>(() => identifier.Identify(outputs, outputs)).Message);
    }

    // A minute of two inputs, the first with a resonance of its own at 4 Hz.
    private static (SampleBlock Inputs, SampleBlock Outputs) Shake(int seed, double noise)
    {
        const int Length = 3000;
        var random = new Random(seed);
        double[][] inputs = [Response(new(4, 0.02, []), RandomStructure.WhiteNoise(Length, random)), RandomStructure.WhiteNoise(Length, random)];
        var coordinates = Modes.Select((mode, k) => Response(mode, [.. inputs[0].Zip(inputs[1], (first, second) => first + (k - 0.5) * second)])).ToArray();
        var outputs = Enumerable.Range(0, 3).Select(c => RandomStructure.WhiteNoise(Length, random)
            .Select((value, t) => noise * value + Modes[0].Shape[c] * coordinates[0][t] + Modes[1].Shape[c] * coordinates[1][t]).ToArray());
        return (new([new("u1", Quantity.Force), new("u2", Quantity.Force)], 0, RateHz, inputs), RandomStructure.Block(RateHz, [.. outputs]));
    }

    private static double[] Response(TrueMode mode, double[] load)
    {
        var (pole, state) = (mode.Pole(RateHz), Complex.Zero);
        return Array.ConvertAll(load, value => (state = pole * state + 0.3 * value).Real);
    }
}
