using System.Diagnostics;
using BridgeMonitor.Storage.Journaling;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Storage;

/// <summary>The journal under the senders that it must serve at once: fast ones that wait for acknowledgements, and a slow steady one.</summary>
internal sealed class JournalStudy : IStudy
{
    public string Name => "journal";

    public async Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Sender | Messages/s | Samples/s | Flushes/s | CPU s per million samples | Bytes per sample | Read back, samples per CPU s |");
        await MeasureAsync("16 x 100 samples, 20 unacknowledged", Block(16, 100), messages: 20_000, unacknowledged: 20);
        await MeasureAsync("3 x 1 samples, 20 unacknowledged", Block(3, 1), messages: 20_000, unacknowledged: 20);
        await MeasureAsync("3 x 10 samples, 1 unacknowledged", Block(3, 10), messages: 1000, unacknowledged: 1);
        await MeasureAsync("16 x 10 samples every 0.1 s", Block(16, 10), messages: 150, unacknowledged: 20, intervalMs: 100);
        await MeasureAsync("3 x 2 samples every 0.02 s", Block(3, 2), messages: 750, unacknowledged: 1000, intervalMs: 20);
    }

    private static async Task MeasureAsync(string sender, SampleBlock block, int messages, int unacknowledged, int intervalMs = 0)
    {
        using var folder = new TempFolder();
        await using var journal = Journal.Open(folder.Root, Console.Error.WriteLine);
        var inFlight = new Queue<Task>();
        var (watch, cpuS) = (Stopwatch.StartNew(), Cpu.Seconds);
        for (var message = 0; message < messages; message++)
        {
            await (inFlight.Count == unacknowledged ? inFlight.Dequeue() : Task.CompletedTask);
            await Task.Delay(intervalMs);
            inFlight.Enqueue(await journal.WriteAsync(block, CancellationToken.None));
        }
        await journal.CompleteAsync();
        var (wallS, writeCpuS) = (watch.Elapsed.TotalSeconds, Cpu.Seconds - cpuS);

        cpuS = Cpu.Seconds;
        var samples = JournalReader.Read(folder.Root, Console.Error.WriteLine).Sum(read => (double)read.Length * read.Channels.Count);
        var bytes = Segment.List(folder.Root).Sum(segment => segment.Bytes);
        Console.WriteLine($"| {sender} | {messages / wallS:N0} | {samples / wallS:N0} | {journal.Commits / wallS:F1} | {writeCpuS / samples * 1e6:G2} " +
            $"| {bytes / samples:F2} | {samples / (Cpu.Seconds - cpuS):N0} |");
    }

    private static SampleBlock Block(int channels, int length)
    {
        var random = new Random(1);
        return new SampleBlock(
            [.. Enumerable.Range(0, channels).Select(number => new Channel($"deck.{number}", Quantity.Acceleration) { Sensor = "deck" })], 0, 100,
            [.. Enumerable.Range(0, channels).Select(_ => Enumerable.Range(0, length).Select(_ => random.NextDouble()).ToArray())]);
    }
}
