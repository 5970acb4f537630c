using BridgeMonitor.Storage.Journaling;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests.Journaling;

public sealed class JournalTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Every_property_comes_back_bit_for_bit()
    {
        Channel[] channels =
        [
            new("Süd \"1\"\n", Quantity.Strain) { Sensor = "s", Station = "89324", Orientation = "Up", Location = "deck", FullScale = 19.6133 },
            new("air", Quantity.Temperature),
        ];
        var full = new SampleBlock(channels, -1.25, 99.97, [[double.NaN, -0.0, double.Epsilon], [double.PositiveInfinity, 0.1, 1e300]])
        {
            TimesS = [-1.25, -1.24, -1.2],
            TimeQuality = TimeQuality.Approximate,
            File = new FileOrigin("a/b.zip", IsEarthquake: true),
            EndsFile = true,
            EndsBatch = true,
            ArrivalS = T0 + 1e-6,
            Sequence = 1,
        };
        SampleBlock[] blocks = [full, new([], 0, 0, []) { Sequence = 2 }, full with { Sequence = 3 }, full with { Sequence = 4, EndsBatch = false }];

        await WriteAsync(blocks);

        Assert.Equal(blocks.Select(Json.Write), Read().Select(Json.Write));
        Assert.True(double.IsNegative(Read()[0].Samples[0][1]));
    }

    // RecordedHz is not encoded: only resampling sets it, which comes after the journal.
    [Fact]
    public void A_new_property_of_a_block_is_not_forgotten_by_the_encoder() => Assert.Equal(
        ["ArrivalS", "Channels", "EndsBatch", "EndsFile", "File", "RateHz", "RecordedHz", "Samples", "Sequence", "StartS", "TimeQuality", "TimesS"],
        typeof(SampleBlock).GetProperties().Where(property => property.CanWrite).Select(property => property.Name).Order(StringComparer.Ordinal));

    [Fact]
    public async Task Channel_descriptions_are_not_repeated_in_every_record()
    {
        Channel[] channels =
            [.. Enumerable.Range(0, 16).Select(n => new Channel($"deck.{n}", Quantity.Acceleration) { Sensor = "deck", Location = "midspan" })];

        await WriteAsync(Enumerable.Range(0, 640).Select(n => new SampleBlock([.. channels], n, 100, [.. channels.Select(_ => new double[10])])));

        Assert.InRange(Segment.List(folder.Root).Sum(segment => segment.Bytes) / (640.0 * 160 * sizeof(double)), 1, 1.08);
    }

    [Fact]
    public async Task The_sequence_rises_by_one_across_segments_and_restarts_and_reading_starts_anywhere()
    {
        for (var run = 0; run < 3; run++)
        {
            await using var journal = Journal.Open(folder.Root, NoWarning, options: new() { SegmentBytes = 600 });
            await journal.StoreAsync(Blocks(1 + 7 * run, 7));
        }

        Assert.True(Segment.List(folder.Root).Count > 3);
        for (var from = 1; from <= 22; from++)
        {
            Assert.Equal(Enumerable.Range(from, 22 - from), Numbers(JournalReader.Read(folder.Root, NoWarning, from)));
        }
    }

    [Fact]
    public async Task Blocks_are_numbered_above_what_was_analysed_even_if_the_journal_is_gone()
    {
        await using var journal = Journal.Open(folder.Root, NoWarning, afterSequence: 500);
        var following = journal.FollowAsync(501, CancellationToken.None).ToListAsync();

        await journal.StoreAsync(Block(501));
        await journal.CompleteAsync();

        Assert.Equal([501], Numbers(await following));
    }

    [Fact]
    public async Task A_follower_gets_each_block_once_it_is_durable_and_ends_with_the_journal()
    {
        await using var journal = Journal.Open(folder.Root, NoWarning, options: new() { SegmentBytes = 600 });
        await using var follower = journal.FollowAsync(1, CancellationToken.None).GetAsyncEnumerator();
        for (var number = 1; number <= 12; number++)
        {
            var next = follower.MoveNextAsync();
            Assert.False(next.IsCompleted);
            await journal.StoreAsync(Block(number));
            Assert.True(await next);
            Assert.Equal([number], Numbers([follower.Current]));
        }
        await journal.CompleteAsync();
        Assert.False(await follower.MoveNextAsync());
    }

    [Fact]
    public async Task A_write_torn_at_any_byte_is_cut_and_writing_carries_on()
    {
        await WriteAsync(Blocks(1, 2, length: 1));
        var path = Segment.List(folder.Root).Single().Path;
        var whole = File.ReadAllBytes(path);
        for (var length = 0; length < whole.Length; length += 3)
        {
            Segment.List(folder.Root).ForEach(segment => File.Delete(segment.Path));
            File.WriteAllBytes(path, whole[..length]);
            var intact = length / (whole.Length / 2);
            warnings.Clear();

            await using var journal = Journal.Open(folder.Root, warnings.Add);
            var following = journal.FollowAsync(1, CancellationToken.None).ToListAsync();
            await journal.StoreAsync(Block(intact + 1));
            await journal.CompleteAsync();

            Assert.Equal(Enumerable.Range(1, intact + 1), Numbers(await following));
            Assert.Equal(length % (whole.Length / 2) == 0 ? 0 : 1, warnings.Count);
        }
    }

    [Fact]
    public async Task A_segment_left_empty_by_a_kill_hides_nothing_before_it()
    {
        await WriteAsync([Block(1)]);
        File.WriteAllBytes(Segment.In(folder.Root, 2).Path, []);

        await using var journal = Journal.Open(folder.Root, NoWarning);
        await journal.CompleteAsync();

        Assert.Equal([1], Numbers(await journal.FollowAsync(1, CancellationToken.None).ToListAsync()));
    }

    [Fact]
    public async Task A_flipped_bit_in_any_byte_costs_one_block_and_is_reported()
    {
        await WriteAsync(Blocks(1, 8));
        await WriteAsync([Block(9)]);
        var path = Segment.List(folder.Root)[0].Path;
        var whole = File.ReadAllBytes(path);

        for (var offset = 0; offset < whole.Length; offset++)
        {
            var damaged = whole.ToArray();
            damaged[offset] ^= (byte)(1 << offset % 8);
            File.WriteAllBytes(path, damaged);
            warnings.Clear();

            var lost = Assert.Single(Enumerable.Range(1, 9).Except(Numbers(Read())));
            Assert.Contains($"block {lost} is damaged", Assert.Single(warnings));
        }
    }

    [Fact]
    public async Task A_full_disk_fails_the_write_corrupts_nothing_and_writing_resumes()
    {
        var room = long.MaxValue;
        await using var journal = Journal.Open(folder.Root, warnings.Add, options: new() { OpenFile = path => new SmallDiskFile(path, () => room) });
        await journal.StoreAsync(Blocks(1, 2));
        SampleBlock Other(int number) => Block(number) with { Channels = [new Channel("pier.x", Quantity.Acceleration)] };

        room = 50;
        for (var attempt = 0; attempt < 3; attempt++)
        {
            await Assert.ThrowsAsync<IOException>(() => journal.StoreAsync(Other(99)));
        }
        Assert.Contains("No space left", journal.Problem);
        Assert.Equal([1, 2], Numbers(Read()));

        room = long.MaxValue;
        await journal.StoreAsync(Other(3));
        Assert.Null(journal.Problem);
        Assert.Equal([1, 2, 3], Numbers(Read()));
        Assert.Single(warnings);
    }

    [Fact]
    public async Task Blocks_from_several_threads_keep_each_senders_order()
    {
        await using (var journal = Journal.Open(folder.Root, NoWarning))
        {
            await Parallel.ForAsync(0, 4, async (sender, stop) =>
            {
                foreach (var block in Blocks(0, 500))
                {
                    _ = await journal.WriteAsync(block with { ArrivalS = sender }, stop);
                }
            });
        }

        Assert.Equal(Enumerable.Range(1, 2000), Read().Select(block => (int)block.Sequence));
        Assert.All(Read().GroupBy(block => block.ArrivalS), sent => Assert.Equal(Enumerable.Range(0, 500), sent.Select(block => (int)block.Samples[0][0])));
    }

    [Theory]
    [InlineData(0.013)]
    [InlineData(0.05)]
    [InlineData(0.11)]
    public void A_steady_trickle_is_flushed_a_few_times_a_second_at_most(double intervalS)
    {
        const double FlushS = 0.004;
        var (flushes, lastFlushS, firstS) = (0, 0.0, intervalS);
        for (var arrivalS = intervalS; arrivalS < 100; arrivalS += intervalS)
        {
            if (GroupCommit.DeadlineS(lastFlushS, firstS, arrivalS) is var deadlineS && deadlineS < arrivalS + intervalS)
            {
                (flushes, lastFlushS) = (flushes + 1, deadlineS + FlushS);
                firstS = Math.Max(lastFlushS, arrivalS + intervalS);
            }
        }
        Assert.InRange(flushes, 90, 300);
    }

    [Fact]
    public void A_sender_that_waits_for_its_acknowledgement_is_not_held() =>
        Assert.InRange(GroupCommit.DeadlineS(lastFlushS: 10, firstArrivalS: 10.0005, lastArrivalS: 10.001), 10.001, 10.003);

    private static IEnumerable<int> Numbers(IEnumerable<SampleBlock> blocks) => blocks.Select(block =>
    {
        Assert.Equal(block.Sequence, block.Samples[0][0]);
        return (int)block.Sequence;
    });

    private List<SampleBlock> Read() => [.. JournalReader.Read(folder.Root, warnings.Add)];

    private async Task WriteAsync(IEnumerable<SampleBlock> blocks)
    {
        await using var journal = Journal.Open(folder.Root, NoWarning);
        foreach (var block in blocks)
        {
            _ = await journal.WriteAsync(block, CancellationToken.None);
        }
    }

    /// <summary>Writes what fits and then fails, as a full disk does.</summary>
    private sealed class SmallDiskFile(string path, Func<long> room) : FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 0)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            base.Write(buffer, offset, (int)Math.Min(count, room()));
            if (count > room())
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
