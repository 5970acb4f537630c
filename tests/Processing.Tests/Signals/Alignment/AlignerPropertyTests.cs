using BridgeMonitor.Processing.Signals.Alignment;
using CsCheck;
using static BridgeMonitor.Processing.Tests.Signals.Alignment.Feeds;

namespace BridgeMonitor.Processing.Tests.Signals.Alignment;

public class AlignerPropertyTests
{
    private const string Seed = "0000000000aa";

    [Fact]
    public void Packets_of_any_size_give_the_windows_and_blocks_of_the_whole()
    {
        var whole = File("deck", 0, 200);
        var expected = CollectedOutput.Of([whole], Options(60, 25));

        Gen.Select(Gen.Int[1, 1500], Gen.Bool).Sample(
            (size, fromFile) =>
            {
                var output = CollectedOutput.Of((fromFile ? whole : Block("deck", 0, 200)).InPackets(size), Options(60, 25));
                AssertSame(expected.Windows, output.Windows);
                var given = output.Blocks.SelectMany(block => block.Data.Samples[0]).ToArray();
                Assert.InRange(given.Length, 3996, 4000);
                Assert.Equal(whole.Samples[0][..given.Length], given);
            },
            seed: Seed,
            iter: 40,
            threads: 1);
    }

    [Fact]
    public void Packets_of_any_size_are_resampled_like_the_whole()
    {
        SampleBlock[] Files(int size) => [.. File("a", 0, 130, false).InPackets(size), .. (File("b", 0.013, 0) with { RateHz = 19.7, Samples = Block("b", 0.013, 130, 19.7).Samples }).InPackets(size)];
        var expected = CollectedOutput.Of(Files(10000), Options(60, 30)).Windows;

        Gen.Int[1, 1500].Sample(
            size => Assert.Equal(
                expected.SelectMany(window => window.Data.Samples[1]),
                CollectedOutput.Of(Files(size), Options(60, 30)).Windows.SelectMany(window => window.Data.Samples[1]),
                (a, b) => Math.Abs(a - b) < 1e-4),
            seed: Seed,
            iter: 20,
            threads: 1);
    }

    [Fact]
    public void An_aligner_that_is_killed_again_and_again_gives_the_same_windows_and_findings()
    {
        Gen.Int.Sample(
            seed =>
            {
                var random = new Random(seed);
                var options = Options(random.Next(20, 90), random.Next(10, 100)) with { Clock = new() };
                var journal = TroubledJournal(random);
                var expected = CollectedOutput.Of(journal, options);
                var actual = WithKills(journal, options, random);

                Assert.NotEmpty(expected.Windows);
                AssertSame(expected.Windows, actual.Windows);
                Assert.Equal(expected.Findings.Select(Json.Write), actual.Findings.Select(Json.Write));
            },
            seed: Seed,
            iter: 30,
            threads: 1);
    }

    [Fact]
    public void The_saved_state_is_small_and_asks_for_about_one_window_of_the_journal()
    {
        var (aligner, output) = (new Aligner(new()), new CollectedOutput());
        foreach (var (index, packet) in Live("deck", 0, 3000).Index())
        {
            aligner.Push(packet with { Sequence = index + 1 }, output);
        }

        Assert.InRange(Json.Write(aligner.Save()).Length, 0, 2000);
        Assert.InRange(aligner.Save().ResumeFromSequence, 2455, 2461);
    }

    // What is given after the last save is lost with the process, as the pipeline stores output and state together.
    private static CollectedOutput WithKills(List<SampleBlock> journal, AlignmentOptions options, Random random)
    {
        var (kept, unsaved, aligner) = (new CollectedOutput(), new CollectedOutput(), new Aligner(options));
        var saved = Json.Write(aligner.Save());
        for (int next = 0, kills = 0; next < journal.Count;)
        {
            aligner.Push(journal[next++], unsaved);
            if (unsaved.Windows.Count > 0 || random.Next(100) == 0 || next == journal.Count)
            {
                kept.Windows.AddRange(unsaved.Windows);
                kept.Findings.AddRange(unsaved.Findings);
                (saved, unsaved) = (Json.Write(aligner.Save()), new());
            }
            if (random.Next(300) == 0 && kills++ < 12)
            {
                var state = Json.Read<AlignerState>(saved);
                (aligner, unsaved, next) = (new(options, state), new(), (int)state.ResumeFromSequence - 1);
            }
        }
        return kept;
    }

    private static List<SampleBlock> TroubledJournal(Random random)
    {
        IEnumerable<SampleBlock> Troubled(string sensor, double aheadS, double jitterS)
        {
            var (outageS, lastsS, backlog) = (StartS + random.Next(500), random.Next(300), random.Next(2) == 0);
            foreach (var packet in Live(sensor, random.Next(5), 600, aheadS).Where(_ => random.Next(60) > 0))
            {
                var sent = packet with { StartS = packet.StartS + jitterS * random.NextDouble() + (random.Next(300) == 0 ? 11 * YearS : 0) };
                var held = sent.ArrivalS > outageS && sent.ArrivalS < outageS + lastsS;
                for (var copies = held && !backlog ? 0 : random.Next(30) == 0 ? 2 : 1; copies > 0; copies--)
                {
                    yield return sent with { ArrivalS = held ? outageS + lastsS : sent.ArrivalS + (copies - 1) * random.Next(200) + 3 * random.NextDouble() };
                }
            }
        }
        var blocks = ByArrival(
            Troubled("a", 0, 0),
            Troubled("b", 0.3, 0.02),
            Troubled("c", random.Next(3) * -900, 0),
            File("card", -1e6, 300).InPackets(700).Select((packet, i) => packet with { ArrivalS = StartS + 200 + 9 * i }),
            Enumerable.Range(0, 20).Select(i => Reading("air", Quantity.Temperature, 31 * i, random.NextDouble()) with { ArrivalS = StartS + 31 * i }),
            Enumerable.Range(0, 90).Select(i => Tick(10 * i)));
        return [.. blocks.Select((block, i) => block with { Sequence = i + 1 })];
    }

    private static void AssertSame(List<Window> expected, List<Window> actual)
    {
        Assert.Equal(expected.Select(window => (window.StartS, window.Late, window.ShapesReliable)), actual.Select(window => (window.StartS, window.Late, window.ShapesReliable)));
        foreach (var (one, other) in expected.Zip(actual))
        {
            Assert.Equal(one.Data.Channels, other.Data.Channels);
            Assert.True(one.Data.Samples.Zip(other.Data.Samples).All(rows => rows.First.AsSpan().SequenceEqual(rows.Second)));
            Assert.Equal(one.Environment, other.Environment);
            Assert.Equal(one.Clocks, other.Clocks);
        }
    }
}
