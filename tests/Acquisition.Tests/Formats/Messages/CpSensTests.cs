using System.Text;
using System.Text.Json.Nodes;
using BridgeMonitor.Acquisition.Formats.Messages;

namespace BridgeMonitor.Acquisition.Tests.Formats.Messages;

public class CpSensTests
{
    internal const string Stream = "cpsens/daq/module/1/acc/raw";
    internal const string Metadata = """{"Data":{"Type":"float","Unit":"g"},"Analysis chain":[{"Sampling":8}]}""";

    /// <summary>A data message on a clock of 8 Hz, whose nanoseconds run past a second.</summary>
    internal static byte[] Packet(long counter, params float[] samples) =>
    [
        28, 0, 2, 0, .. BitConverter.GetBytes(1_700_000_000L), .. BitConverter.GetBytes(125_000_000 * counter), .. BitConverter.GetBytes(counter),
        .. samples.SelectMany(BitConverter.GetBytes),
    ];

    private static byte[][] Recorded(string name) =>
        [.. File.ReadLines(Repository.Recording($"streams/{name}")).Select(line => JsonNode.Parse(line)!["payload"]!.AsArray().Select(part => (byte)part!).ToArray())];

    [Fact]
    public void The_recorded_messages_read_with_the_recorded_metadata()
    {
        var reader = MessageReaderTests.Reader();
        Assert.Empty(reader.Read(new(Stream + "/metadata", Recorded("cpsens-metadata.jsonl")[0])));
        var block = Assert.Single(reader.Read(new(Stream + "/data", Recorded("cpsens-data.jsonl")[0])));

        Assert.Equal(new Channel("module.1", Quantity.Acceleration) { Sensor = "module" }, block.Channels[0]);
        Assert.Equal((1763992054.125, 256, 16), (block.StartS, block.RateHz, block.Length));
        Assert.Equal(0.00245921, block.Samples[0][0], 1e-8);
    }

    [Fact]
    public void Without_metadata_the_first_message_waits_for_the_second_to_give_the_rate()
    {
        var reader = MessageReaderTests.Reader();
        Assert.Empty(reader.Read(new(Stream + "/data", Packet(10, 1, 2))));
        var blocks = reader.Read(new(Stream + "/data", Packet(12, 3, 4)));

        Assert.Equal([(1_700_000_001.25, 8), (1_700_000_001.5, 8)], blocks.Select(block => (block.StartS, block.RateHz)));
        Assert.Equal([1, 2, 3, 4], blocks.SelectMany(block => block.Samples[0]));
    }

    [Fact]
    public void Late_metadata_releases_the_waiting_message_in_its_unit()
    {
        var reader = MessageReaderTests.Reader();
        reader.Read(new(Stream + "/data", Packet(0, 1)));
        Assert.Equal([9.80665], Assert.Single(reader.Read(new(Stream + "/metadata", Encoding.UTF8.GetBytes(Metadata)))).Samples[0]);
    }

    [Fact]
    public void A_message_cut_within_a_sample_is_refused() =>
        Assert.Contains("whole number", Assert.Throws<InputException>(() => MessageReaderTests.Reader().Read(new(Stream + "/data", Packet(0, 1, 2).AsMemory()[..^1]))).Message);
}
