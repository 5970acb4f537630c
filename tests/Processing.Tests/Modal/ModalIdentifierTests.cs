using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Signals.Filters;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Tests.Modal;

public class ModalIdentifierTests
{
    private static readonly RandomStructure Deck = RandomStructure.Deck(channels: 4, rateHz: 25, durationS: 600, 1.3, 2.9, 5.2);

    [Fact]
    public void Varied_records_give_their_modes_with_honest_deviations()
    {
        var score = ModalScore.Of(Enumerable.Range(1000, 30), seed => RandomStructure.Varied(seed));
        Assert.True(score.FoundFraction >= 0.99, string.Join('\n', score.Missed));
        Assert.True(score.FalseModes.Count <= score.Records / 10, string.Join('\n', score.FalseModes));
        Assert.Equal(score.Tones, score.TonesFound);
        Assert.Empty(score.FalseTones);
        Assert.InRange(ModalScore.WithinTwo(score.FrequencyErrors), 0.90, 0.98);
        Assert.InRange(ModalScore.WithinTwo(score.DampingErrors), 0.90, 0.98);
    }

    [Theory]
    [InlineData(1, 30000)]
    [InlineData(3, 600)]
    [InlineData(12, 12000)]
    public void White_noise_gives_nothing(int channels, int length)
    {
        foreach (var seed in Enumerable.Range(0, 4))
        {
            var result = Identify(Noise(channels, length, seed));
            Assert.Empty(result.Modes);
            Assert.Empty(result.Tones);
        }
    }

    [Fact]
    public void A_recorders_filter_and_a_random_walk_are_not_modes()
    {
        var (filtered, walk) = (Noise(3, 20000, seed: 5), Noise(3, 20000, seed: 6));
        foreach (var (smooth, drifting) in filtered.Samples.Zip(walk.Samples))
        {
            var filter = new IirFilter(Butterworth.LowPass(8, 10, filtered.RateHz));
            for (var t = 1; t < smooth.Length; t++)
            {
                smooth[t] = filter.Next(smooth[t]);
                drifting[t] += drifting[t - 1];
            }
        }
        Assert.Empty(Identify(filtered).Modes);
        Assert.Empty(Identify(walk).Modes);
    }

    [Theory]
    [InlineData(3.0, 0)]
    [InlineData(9.0, 0.002)]
    public void A_tone_is_reported_apart_even_beside_a_mode_or_wandering(double toneHz, double wander)
    {
        var record = Deck.Record(seed: 1);
        for (var t = 0; t < record.Length; t++)
        {
            var timeS = record.TimeAt(t);
            var value = Math.Sin(2 * Math.PI * toneHz * (timeS + wander * 40 * Math.Sin(timeS / 40)));
            record.Samples[0][t] += value;
            record.Samples[3][t] += 0.5 * value;
        }
        var result = Identify(record);
        AssertFinds(Deck, result);
        Assert.Equal(toneHz, Assert.Single(result.Tones).FrequencyHz, 0.001 + wander * toneHz);
    }

    [Fact]
    public void Modes_under_one_peak_are_kept_apart_by_their_shapes() => AssertFinds(RandomStructure.Deck(6, 25, 600, 2, 2.02, 5, 5.001));

    [Fact]
    public void Modes_at_a_tenth_of_a_hertz_and_at_thirty_come_from_one_record() => AssertFinds(RandomStructure.Deck(4, 100, 1800, 0.1, 0.23, 4, 30));

    [Fact]
    public void Thirty_seconds_are_enough_for_fast_modes() => AssertFinds(RandomStructure.Deck(3, 100, 30, 4, 9, 17));

    [Fact]
    public void One_coarse_logger_gives_the_modes() => AssertFinds(RandomStructure.Deck(1, 20, 600, 0.8) with { Noise = 1, Quantised = true, Filtered = true });

    [Fact]
    public void Mixed_quantities_give_real_shapes()
    {
        // Spectral derivatives of one record, so that the quantities lie exactly a quarter of a turn apart.
        var record = (Deck with { Noise = 0.01, DurationS = 16384 / Deck.RateHz }).Record(seed: 2);
        (Quantity Quantity, int Derivatives, double Scale)[] kinds = [(Quantity.Strain, 0, 1e-7), (Quantity.Displacement, 0, 1e-3), (Quantity.Velocity, 1, 1e-3), (Quantity.Acceleration, 2, 1)];
        var mixed = record with
        {
            Channels = [.. record.Channels.Zip(kinds, (channel, kind) => channel with { Quantity = kind.Quantity })],
            Samples = [.. record.Samples.Zip(kinds, (samples, kind) => Derivative(samples, kind.Derivatives, kind.Scale))],
        };
        var modes = Identify(mixed).Modes;
        Assert.Equal(3, modes.Count);
        foreach (var (truth, mode) in Deck.Modes.Zip(modes))
        {
            Assert.Equal(truth.FrequencyHz, mode.FrequencyHz, 4 * mode.FrequencyStdHz);
            Assert.InRange(mode.Complexity, 0, 0.02);
            Assert.Equal(truth.Shape[0] / truth.Shape[1], 1e4 * mode.Shape["a1"] / mode.Shape["a2"], 0.05);
        }
    }

    [Fact]
    public void A_rolling_window_reuses_its_past_and_equals_a_fresh_one()
    {
        var record = (Deck with { DurationS = 660 }).Record(seed: 3);
        var rolling = new ModalIdentifier(new());
        rolling.Identify(record.Slice(0, 15000));
        var second = record.Slice(1500, 15000);
        Assert.Equal(Json.Write(Identify(second)), Json.Write(rolling.Identify(second)));
        Assert.InRange(rolling.ReusedBlocks, 17, 60);
    }

    [Fact]
    public void Gaps_and_dead_or_repeated_channels_leave_the_modes()
    {
        var record = Deck.Record(seed: 4);
        record.Samples[1].AsSpan(3000, 500).Fill(double.NaN);
        var patchy = (double[])record.Samples[2].Clone();
        patchy.AsSpan(2000, 12000).Fill(double.NaN);
        var result = Identify(RandomStructure.Block(25, [.. record.Samples, new double[record.Length], patchy]));
        AssertFinds(Deck, result);
        Assert.Equal(["channel a5 is left out: it is constant", "channel a6 is left out: 80% of its samples are missing"], result.Notes);
        Assert.Equal(3, Identify(RandomStructure.Block(25, [.. record.Samples, record.Samples[0]])).Modes.Count);
    }

    [Fact]
    public void Channels_of_unequal_length_are_analysed_over_the_time_that_they_share()
    {
        var record = Deck.Record(seed: 5);
        Array.ForEach(record.Samples[1..], channel => channel.AsSpan(5000).Fill(double.NaN));
        var result = Identify(record);
        AssertFinds(Deck, result);
        Assert.Contains("only the 200 s", Assert.Single(result.Notes));
    }

    [Fact]
    public void Every_pole_keeps_its_reason()
    {
        var result = Identify(Deck.Record(seed: 6), new() { MaxOrder = 40, MaxDamping = 0.0001 });
        Assert.Empty(result.Modes);
        Assert.Contains(result.Diagram, pole => pole is { Verdict: PoleVerdict.HighDamping, Order: 40, FrequencyHz: > 5.1f and < 5.3f });
        Assert.Contains(result.Diagram, pole => pole.Verdict == PoleVerdict.Noise);
    }

    [Fact]
    public void A_band_limits_what_is_reported() => Assert.Equal(2.9, Assert.Single(Identify(Deck.Record(seed: 7), new() { Band = [2, 4] }).Modes).FrequencyHz, 0.03);

    [Fact]
    public void A_record_that_cannot_be_analysed_says_what_is_needed()
    {
        var noise = Noise(2, 1000, seed: 1);
        Assert.Contains("at least 200", Refusal(noise.Slice(0, 199)));
        Assert.Contains("constant", Refusal(RandomStructure.Block(50, Generate.Repeat(1000, 9.81))));
        Assert.Contains("acceleration, velocity", Refusal(noise with { Channels = [new("air", Quantity.Temperature), new("jack", Quantity.Force)] }));
        Assert.Contains("nothing above 24 Hz", Refusal(noise, new() { Band = [30, 40] }));
        Assert.Contains("longer record", Refusal(noise, new() { Band = [0.001, 0.01] }));
        Assert.Contains("fewer block rows", Refusal(noise, new() { BlockRows = 400 }));
    }

    [Fact]
    public void Any_short_and_broken_record_gives_finite_modes_or_a_refusal()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var record = RandomStructure.Deck(random.Next(1, 7), 50, 4 + 20 * random.NextDouble(), 3, 11).Record(trial);
            for (var fault = random.Next(5); fault > 0; fault--)
            {
                var (start, value) = (random.Next(record.Length), random.GetItems([double.NaN, 0, 1e9, double.PositiveInfinity], 1)[0]);
                random.GetItems(record.Samples, 1)[0].AsSpan(start, random.Next(record.Length - start + 1) >> random.Next(8)).Fill(value);
            }
            AnalysisSettings[] settings = [new(), new() { BlockRows = random.Next(3, 60) }, new() { MaxOrder = random.Next(2, 40), Band = [0, 25 * random.NextDouble()] }];
            try
            {
                var json = Json.Write(Identify(record, settings[trial % 3]));
                Assert.DoesNotMatch("NaN|Infinity", json);
            }
            catch (InputException e)
            {
                Assert.Matches("need|longer", e.Message);
            }
        }
    }

    private static ModalResult Identify(SampleBlock record, AnalysisSettings? settings = null) => new ModalIdentifier(settings ?? new()).Identify(record);

    private static string Refusal(SampleBlock record, AnalysisSettings? settings = null) => Assert.Throws<InputException>(() => Identify(record, settings)).Message;

    private static SampleBlock Noise(int channels, int length, int seed)
    {
        var random = new Random(seed);
        return RandomStructure.Block(50, [.. Enumerable.Range(0, channels).Select(_ => RandomStructure.WhiteNoise(length, random))]);
    }

    private static double[] Derivative(double[] samples, int order, double scale)
    {
        var bins = Processing.Numerics.Fft.Real(samples, samples.Length);
        var gains = bins.Select((bin, k) => scale * bin * System.Numerics.Complex.Pow(new(0, (k + 1e-9) / bins.Length), order));
        return Processing.Numerics.Fft.InverseReal([.. gains], samples.Length);
    }

    private static void AssertFinds(RandomStructure truth, ModalResult? result = null)
    {
        var score = new ModalScore();
        score.Add("record", truth, result ?? Identify(truth.Record(seed: 1)));
        Assert.Empty(score.Missed);
        Assert.Empty(score.FalseModes);
        Assert.All(score.FrequencyErrors.Concat(score.DampingErrors), error => Assert.InRange(error, -4, 4));
    }
}
