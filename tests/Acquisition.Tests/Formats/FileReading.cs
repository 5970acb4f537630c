using System.IO.Compression;
using System.Text;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Tests.Formats;

/// <summary>What came of reading some files, told apart by content as every command does.</summary>
internal sealed class FileReading
{
    public const double G = Units.StandardGravity;

    private FileReading(Func<Action<string>, IEnumerable<SampleBlock>> read) => Blocks = [.. read(Warnings.Add)];

    public List<string> Warnings { get; } = [];

    public List<SampleBlock> Blocks { get; }

    public List<ChannelSummary> Summaries => ChannelSummary.Of(Blocks);

    public string[] Ids => [.. Blocks.SelectMany(block => block.Channels).Select(channel => channel.Id).Distinct()];

    public static FileReading Of(string text, InputSettings? settings = null) => Of(Encoding.UTF8.GetBytes(text), settings);

    /// <param name="packetBytes">The most that one read of the file gives.</param>
    public static FileReading Of(byte[] content, InputSettings? settings = null, int packetBytes = int.MaxValue) => new(warn => RecordingSet.Merge(
        [new InputFile("sample", () => new CheckedStream("sample", () => new Packets(content, packetBytes)))], settings ?? new(), warn, onUnreadable: null));

    public static FileReading At(string path, InputSettings? settings = null) => new(warn => RecordingSet.ReadInTimeOrder([path], settings ?? new(), warn));

    public static string Refusal(string text, InputSettings? settings = null) => Assert.ThrowsAny<InputException>(() => Of(text, settings)).Message;

    public static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(0, count).Select(row => line(row) + "\n"));

    public static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }
        return packed.ToArray();
    }

    public static byte[] Zip(IEnumerable<(string Name, byte[] Content)> members, CompressionLevel level = CompressionLevel.Fastest)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in members)
            {
                using var member = zip.CreateEntry(name, level).Open();
                member.Write(content);
            }
        }
        return packed.ToArray();
    }

    public static double[] Values(IEnumerable<SampleBlock> blocks, string id) =>
        [.. blocks.Where(block => block.IndexOf(id) >= 0).SelectMany(block => block.Samples[block.IndexOf(id)])];

    public static double[] Times(IEnumerable<SampleBlock> blocks, string id) =>
        [.. blocks.Where(block => block.IndexOf(id) >= 0).SelectMany(block => Enumerable.Range(0, block.Length).Select(block.TimeAt))];

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance || a.Equals(b));

    public double[] Values(string id) => Values(Blocks, id);

    public double[] Times(string id) => Times(Blocks, id);

    public ChannelSummary Summary(string idEnd) => Summaries.Single(summary => summary.Channel.Id.EndsWith(idEnd));

    private sealed class Packets(byte[] content, int packetBytes) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer)
        {
            var count = Math.Min(Math.Min(buffer.Length, packetBytes), content.Length - (int)Position);
            content.AsSpan((int)Position, count).CopyTo(buffer);
            Position += count;
            return count;
        }
    }
}
