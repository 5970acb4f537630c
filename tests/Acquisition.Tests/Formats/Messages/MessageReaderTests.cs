using System.Text;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.CpSens;
using BridgeMonitor.Acquisition.Formats.Messages;

namespace BridgeMonitor.Acquisition.Tests.Formats.Messages;

public class MessageReaderTests
{
    private const double ArrivalS = 1_800_000_000;
    private const string Own = """{"sensor": "deck", "time": 1767225600.0, "rate": 100, "unit": "g", "channels": {"y": [0.5, null], "z": [1, -2e0]}}""";
    private const string Firmware = """{"device_id":"a1","sr":125,"user":"u","device_t":1700000000.5,"traces":{"x":[100,200],"y":[0,0],"z":[0,-50]}}""";

    internal static MessageReader Reader(MessageDefaults? defaults = null) => new(defaults ?? new(), new CpSensReader(defaults ?? new(), _ => { }));

    private static SampleBlock Read(string text, string topic = "sensors/deck", MessageDefaults? defaults = null) =>
        Assert.Single(Reader(defaults).Read(new(topic, Encoding.UTF8.GetBytes(text), ArrivalS)));

    [Theory]
    [InlineData(Own)]
    [InlineData("\uFEFF" + """{"channels":{"y":[0.5,null],"z":[1,-2]},"x":{"a":[]},"unit":"g","rate":1e2,"time":"2026-01-01T01:00:00+01:00","sensor":"deck"}""")]
    public void Our_own_message_reads_in_SI_units(string text)
    {
        var block = Read(text);
        Assert.Equal(["deck.y", "deck.z"], block.Channels.Select(channel => channel.Id));
        Assert.Equal((1767225600, 100, ArrivalS), (block.StartS, block.RateHz, block.ArrivalS));
        Assert.Equal([[0.5 * 9.80665, double.NaN], [9.80665, -2 * 9.80665]], block.Samples);
    }

    [Theory]
    [InlineData("1767225600.0", "1767225600000", "milliseconds")]
    [InlineData("1767225600.0", "\"2026-01-01T00:00:00\"", "zone")]
    [InlineData("\"rate\": 100", "\"rate\": 0", "'rate'")]
    [InlineData("\"rate\": 100", "\"rate\": 100, \"rate\": 50", "twice")]
    [InlineData("\"g\"", "\"furlong\"", "furlong")]
    [InlineData("\"unit\": \"g\",", "", "'unit' is missing")]
    [InlineData("\"deck\"", "\"\"", "'sensor'")]
    [InlineData("0.5, null", "0.5", "as many")]
    [InlineData("0.5", "\"0.5\"", "list of numbers")]
    [InlineData("0.5", "1e999", "limit")]
    [InlineData("\"y\"", "\"z\"", "twice")]
    [InlineData("}}", "}}{", "not valid JSON")]
    public void A_message_that_could_be_misread_is_refused_with_the_cause(string part, string replacement, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(Own.Replace(part, replacement))).Message);

    [Fact]
    public void The_limits_on_size_and_channels_hold()
    {
        var many = string.Concat(Enumerable.Range(0, StreamLimits.Channels).Select(index => $"\"c{index}\":[1,2],"));
        Assert.Contains("1024 channels", Assert.Throws<InputException>(() => Read(Own.Replace("\"y\"", many + "\"y\""))).Message);
        Assert.Contains("limit", Assert.Throws<InputException>(() => Reader().Read(new("a", new byte[StreamLimits.MessageBytes + 1]))).Message);
    }

    [Fact]
    public void OpenEew_firmware_sends_gal_and_stamps_its_last_sample()
    {
        var block = Read(Firmware);
        Assert.Equal(["a1.x", "a1.y", "a1.z"], block.Channels.Select(channel => channel.Id));
        Assert.Equal([[1, 2], [0, 0], [0, -0.5]], block.Samples);
        Assert.Equal(1700000000.5, block.TimeAt(1), 1e-6);
    }

    [Fact]
    public void Older_OpenEew_firmware_takes_its_time_from_its_arrival()
    {
        var block = Read("""{"sr":31.25,"traces":[{"x":[1,2],"y":[0,0],"z":[0,0]}]}""", "traces/user/b2");
        Assert.Equal(("b2.x", TimeQuality.Approximate), (block.Channels[0].Id, block.TimeQuality));
        Assert.Equal(ArrivalS, block.TimeAt(1), 1e-6);
    }

    [Fact]
    public void A_plain_number_is_a_temperature_only_where_the_topic_or_the_settings_say_so()
    {
        var block = Read(" -3.5\n", "site/deck/temperature");
        Assert.Equal(("deck.temperature", Quantity.Temperature, ArrivalS, -3.5),
            (block.Channels[0].Id, block.Channels[0].Quantity, block.StartS, block.Samples[0][0]));
        Assert.Equal("air", Read("4", "weather/7", new(MessageFormat.Number, Channel: "air")).Channels[0].Id);
        Assert.Throws<InputException>(() => Read("3.7", "deck/battery"));
        Assert.Throws<InputException>(() => Read("3,7", "air", new(MessageFormat.Number)));
        Assert.Empty(Reader().Read(new("deck/temp", "4"u8.ToArray(), ArrivalS) { IsRetained = true }));
    }

    [Theory]
    [InlineData(Own, "data")]
    [InlineData(Firmware, "data")]
    [InlineData(CpSensTests.Metadata, "metadata")]
    [InlineData(null, "data")]
    public void A_corrupted_message_is_either_refused_or_a_sound_block(string? text, string level)
    {
        var reader = Reader();
        foreach (var bytes in StreamNoise.Draw(StreamNoise.Of(text is null ? CpSensTests.Packet(3, 1, 2, 3) : Encoding.UTF8.GetBytes(text)), 2000))
        {
            IReadOnlyList<SampleBlock> blocks = [];
            var failure = Record.Exception(() => blocks = reader.Read(new($"{CpSensTests.Stream}/{level}", bytes, ArrivalS)));
            Assert.True(failure is null or InputException, failure?.ToString());
            Assert.All(blocks, block => Assert.True(
                block.Length > 0 && double.IsFinite(block.EndS) && block.Samples.All(row => row.Length == block.Length && !row.Any(double.IsInfinity))));
        }
    }
}
