using System.Text;
using BridgeMonitor.Acquisition.Sources.Serial;
using CsCheck;

namespace BridgeMonitor.Acquisition.Tests.Formats.Serial;

public class SerialDecoderTests
{
    private const double G = 9.80665;
    private const double NowS = 1_800_000_000;
    private static readonly SerialSourceSettings Plain = new() { Port = "port", Sensor = "deck", Rate = 100, Unit = "g" };
    private static readonly SerialSourceSettings Timed = Plain with { Channels = ["time", "z"], TimeUnit = TimeUnit.Us, Unit = "m/s2" };
    private static readonly SerialSourceSettings WitMotion = Plain with { Format = SerialFormat.Witmotion, Channels = ["x", "y", "z", "chip"] };

    private sealed record Decoded(double[] TimesS, double[][] Columns, string Unreadable, string? Reason);

    private static Decoded Decode(SerialSourceSettings settings, string text, bool midStream = false) =>
        Decode(settings, [Encoding.Latin1.GetBytes(text)], midStream);

    private static Decoded Decode(SerialSourceSettings settings, IEnumerable<byte[]> packets, bool midStream = false)
    {
        var decoder = settings.CreateDecoder(_ => { });
        decoder.Restart(midStream);
        var blocks = new List<SampleBlock>();
        foreach (var packet in packets)
        {
            decoder.Push(packet, NowS);
            blocks.AddRange(decoder.TakeBlocks());
        }
        var unreadable = decoder.TakeUnreadable();
        return new(
            [.. blocks.SelectMany(block => Enumerable.Range(0, block.Length).Select(index => Math.Round(block.TimeAt(index) - NowS, 5)))],
            [.. Enumerable.Range(0, blocks.FirstOrDefault()?.Channels.Count ?? 0).Select(row => blocks.SelectMany(block => block.Samples[row]).ToArray())],
            Encoding.Latin1.GetString(unreadable?.Bytes ?? []),
            unreadable?.Reason);
    }

    private static byte[] Frame(byte type, params short[] values)
    {
        byte[] frame = [0x55, type, .. values.SelectMany(BitConverter.GetBytes)];
        return [.. frame, (byte)frame.Sum(part => part)];
    }

    private static byte[] Cycle(int x) => [.. Frame(0x51, (short)x, -1024, 2048, 2150), .. Frame(0x52, 1, 2, 3, 4), .. Frame(0x53, 0x5155, 6, 7, 8)];

    [Theory]
    [InlineData("0.5,-1,2e0\n")]
    [InlineData(" +0.5 ; -1.0 ; 2 ;\r\n")]
    [InlineData(".5  -1  2\r")]
    [InlineData("X=0.5\tY=-1\tZ=2\n")]
    [InlineData("X: 0.5 g Y: -1 g Z: 2 g\n")]
    [InlineData("accel_x = 0.5g, accel_y = -1g, accel_z = 2g\n")]
    public void Each_shape_of_line_gives_the_same_row(string line) => Assert.Equal([[0.5 * G], [-G], [2 * G]], Decode(Plain, line).Columns);

    [Theory]
    [InlineData("1,2\n", "has 2 columns")]
    [InlineData("0,5;1,5;2,5\n", "more than the 3")]
    [InlineData("rev 1 2 3\n", "other than numbers")]
    [InlineData("1.2.3,4,5\n", "other than numbers")]
    [InlineData("1-2,3,4\n", "other than numbers")]
    [InlineData("1e999,3,4\n", "other than numbers")]
    [InlineData("1 mg,2 mg,3 mg\n", "in mg")]
    [InlineData("Y=1 X=2 Z=3\n", "order sent")]
    public void A_line_that_could_be_misread_is_kept_with_the_reason(string line, string reason)
    {
        var decoded = Decode(Plain, line);
        Assert.Empty(decoded.TimesS);
        Assert.Equal(line, decoded.Unreadable);
        Assert.Contains(reason, decoded.Reason);
    }

    [Fact]
    public void Counts_are_scaled_while_columns_may_be_skipped_or_have_their_own_unit()
    {
        var settings = Plain with { Channels = ["_", "z", "air"], Scale = 1 / 256000.0, Units = new Dictionary<string, string> { ["air"] = "degC" } };
        Assert.Equal([[G], [12.5]], Decode(settings, "7 256000 12.5\n").Columns);
    }

    [Fact]
    public void An_empty_cell_is_a_gap() => Assert.Equal([[G, G], [double.NaN, double.NaN], [0, 0]], Decode(Plain, "1,,0\n1 nan 0\n").Columns);

    [Fact]
    public void A_line_joined_halfway_is_not_believed() => Assert.Equal([0.125 * G], Decode(Plain, "125,0,1\n0.125,0,1\n", midStream: true).Columns[0]);

    [Theory]
    [InlineData("0.2\u00ff0,0.000,1.000\n", 1)]
    [InlineData("0.200,0.\n00,1.000\n", 1)]
    [InlineData("0.200,0.000,1.0000.200,0.000,1.000\n", 2)]
    [InlineData("battery is low\n\n", 0)]
    public void Garbled_lines_become_gaps_so_that_later_rows_keep_their_time(string garbled, int lost)
    {
        var decoded = Decode(Plain, $"0.000,0.000,1.000\n{garbled}1.000,0.000,1.000\n");
        Assert.Equal([0, .. Enumerable.Repeat(double.NaN, lost), G], decoded.Columns[0]);
        Assert.Equal(0.01 * (1 + lost), decoded.TimesS[^1], 1e-9);
    }

    [Fact]
    public void An_endless_line_is_refused_and_reading_goes_on()
    {
        var decoded = Decode(Plain, new string('1', 100_000) + ",2,3\n1,2,3\n");
        Assert.Equal([G], decoded.Columns[0]);
        Assert.Contains("limit", decoded.Reason);
    }

    [Fact]
    public void A_device_slower_than_its_rate_is_named_and_tied_to_the_clock_again()
    {
        var warnings = new List<string>();
        var decoder = (Plain with { Rate = 2 }).CreateDecoder(warnings.Add);
        for (var second = 0; second < 1000; second++)
        {
            decoder.Push("0,0,1\n"u8, NowS + second);
        }
        Assert.InRange(decoder.TakeBlocks()[^1].EndS - NowS, 939, 1000);
        Assert.Contains("arrive at 1 a second", warnings[0]);
    }

    [Theory]
    [InlineData(new long[] { 10000, 20000, 40000, 50000 }, new[] { 0, 0.01, 0.03, 0.04 })]
    [InlineData(new long[] { 4294947296, 4294957296, 0, 10000 }, new[] { 0, 0.01, 0.02, 0.03 })]
    [InlineData(new long[] { 510000, 520000, 930000, 540000, 550000 }, new[] { 0, 0.01, 0.03, 0.04 })]
    [InlineData(new long[] { 510000, 520000, 30000, 540000, 550000 }, new[] { 0, 0.01, 0.03, 0.04 })]
    [InlineData(new long[] { 9010000, 9020000, 500, 10500 }, new[] { 0, 0.01, 0.02, 0.03 })]
    [InlineData(new long[] { 1799999990000000, 1799999990010000 }, new[] { -10, -9.99 })]
    public void A_time_column_survives_lost_rows_rollover_wrong_digits_and_resets(long[] microseconds, double[] expectedS) =>
        Assert.Equal(expectedS, Decode(Timed, string.Concat(microseconds.Select(time => $"{time}  1\n"))).TimesS);

    [Fact]
    public void WitMotion_frames_are_found_after_noise_and_a_damaged_one_is_a_gap()
    {
        var damaged = Cycle(2);
        damaged[3] ^= 0x10;
        var decoded = Decode(WitMotion, [[0x55, 0x51, 9], Cycle(0), Cycle(2048), damaged, Cycle(-32768)]);

        Assert.Equal([0, G, double.NaN, -16 * G], decoded.Columns[0]);
        Assert.Equal([0, -0.5 * G, G, 21.5], decoded.Columns.Select(column => column[0]));
        Assert.Equal(3 + 11, decoded.Unreadable.Length);
    }

    [Theory]
    [InlineData("lines")]
    [InlineData("timed")]
    [InlineData("witmotion")]
    public void Corrupted_bytes_in_packets_of_any_size_give_the_same_as_the_whole(string kind)
    {
        var (settings, row) = kind switch
        {
            "lines" => (Plain, (Func<int, byte[]>)(index => Encoding.ASCII.GetBytes($"X: {index}.5 g Y: -1e-2 g Z: 1 g\r\n"))),
            "timed" => (Timed, index => Encoding.ASCII.GetBytes($"{10000 * index},{index}\n")),
            _ => (WitMotion, Cycle),
        };
        var clean = Enumerable.Range(0, 40).SelectMany(row).ToArray();
        foreach (var (bytes, size) in StreamNoise.Draw(Gen.Select(StreamNoise.Of(clean), Gen.Int[1, 50]), 500))
        {
            var (whole, parts) = (Decode(settings, [bytes]), Decode(settings, bytes.Chunk(size)));
            Assert.Equal(whole.TimesS, parts.TimesS);
            Assert.Equal(whole.Columns, parts.Columns);
            Assert.Equal(whole.Unreadable, parts.Unreadable);
            Assert.Equal(whole.TimesS.Order(), whole.TimesS);
            Assert.DoesNotContain(whole.Columns.SelectMany(column => column), double.IsInfinity);
        }
    }
}
