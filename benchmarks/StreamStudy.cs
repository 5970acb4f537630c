using System.Diagnostics;
using System.Text;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Sources;
using BridgeMonitor.Acquisition.Sources.Mqtt;
using BridgeMonitor.Acquisition.Sources.Serial;
using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace BridgeMonitor.Benchmarks;

/// <summary>The live sources against a real mosquitto and a pseudo-terminal. The senders are other processes, so the CPU time is the source's own.</summary>
internal sealed class StreamStudy : IStudy
{
    private const int Channels = 3;

    public string Name => "streams";

    public async Task RunAsync(string[] arguments)
    {
        await MqttAsync(samplesPerChannel: 100, messages: 5_000, report: false);
        await MqttAsync(samplesPerChannel: 100, messages: 60_000);
        await MqttAsync(samplesPerChannel: 1000, messages: 8_000);
        await SerialAsync(rateHz: 100);
        await SerialAsync(rateHz: 4000);
    }

    private static async Task MqttAsync(int samplesPerChannel, int messages, bool report = true)
    {
        var random = new Random(1);
        var series = string.Join(',', Enumerable.Range(0, samplesPerChannel).Select(_ => $"{random.NextDouble() - 0.5:0.000000}"));
        var message = $$$"""{"sensor":"deck","time":1767225600,"rate":1000,"unit":"g","channels":{"x":[{{{series}}}],"y":[{{{series}}}],"z":[{{{series}}}]}}""";
        using var broker = await Mosquitto.StartAsync();
        await using var sink = await CountingSink.OpenAsync(new MqttSourceSettings { Port = broker.Port, Topic = "sensors/#" });

        var (clock, cpuBefore) = (Stopwatch.StartNew(), Cpu.Seconds);
        using var sensor = new ChildProcess("sh", ["-c", $"yes \"$0\" | head -n {messages} | mosquitto_pub -h 127.0.0.1 -p {broker.Port} -t sensors/deck -q 1 -l", message]);
        var samples = (long)messages * samplesPerChannel * Channels;
        await Wait.UntilAsync(() => sink.Samples >= samples, "every sample", 300);
        if (report)
        {
            Console.WriteLine($"MQTT, {messages} messages of {Channels} x {samplesPerChannel}: {samples / clock.Elapsed.TotalSeconds / 1e6:0.0} million samples a second, "
                + $"{samples / (Cpu.Seconds - cpuBefore) / 1e6:0.0} million a CPU second");
        }
    }

    private static async Task SerialAsync(int rateHz)
    {
        // As a USB adapter does, the cable delivers in bursts.
        const int BurstsPerSecond = 50;
        const int Seconds = 10;
        using var cable = await PtyPair.StartAsync();
        await using var sink = await CountingSink.OpenAsync(new SerialSourceSettings { Port = cable.Port, Sensor = "deck", Rate = rateHz, Unit = "g" });
        var burst = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("0.0123,-0.0456,0.9987\r\n", rateHz / BurstsPerSecond)));
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / BurstsPerSecond));
        var (clock, cpuBefore) = (Stopwatch.StartNew(), Cpu.Seconds);
        for (var count = 0; count < Seconds * BurstsPerSecond && await pace.WaitForNextTickAsync(); count++)
        {
            await cable.WriteAsync(burst);
        }
        Console.WriteLine($"Serial, {rateHz} lines a second: {(Cpu.Seconds - cpuBefore) / clock.Elapsed.TotalSeconds:0.0%} of a core, the writer included");
    }

    /// <summary>Counts samples, and calls them durable on a beat of 10 ms, as a journal that flushes in groups would.</summary>
    private sealed class CountingSink : ISampleSink, IStateStore, IAsyncDisposable
    {
        private readonly CancellationTokenSource stop = new();
        private Task running = Task.CompletedTask;
        private Task flush = Task.CompletedTask;
        private long samples;

        public long Samples => Interlocked.Read(ref samples);

        public static async Task<CountingSink> OpenAsync(SourceSettings settings)
        {
            var sink = new CountingSink();
            var source = settings.Create(new("study", new InputSettings(), sink, TimeProvider.System, NullLogger.Instance));
            sink.running = source.RunAsync(sink, sink.stop.Token);
            await Wait.UntilAsync(() => source.IsOpen, "the source");
            return sink;
        }

        public ValueTask<Task> WriteAsync(SampleBlock block, CancellationToken stop)
        {
            Interlocked.Add(ref samples, block.Length * block.Channels.Count);
            flush = flush.IsCompleted ? Task.Delay(10, CancellationToken.None) : flush;
            return ValueTask.FromResult(flush);
        }

        public void SetAside(string origin, ReadOnlySpan<byte> content, string reason) => Console.WriteLine($"{origin}: {reason}");

        public void SetAsideFile(string path, string reason) => SetAside(path, [], reason);

        public T? Load<T>(string key, int version)
            where T : class => null;

        public void Save<T>(string key, int version, T state)
            where T : class
        {
            // Nothing outlives a study.
        }

        public void Atomically(Action work) => work();

        public async ValueTask DisposeAsync()
        {
            await stop.CancelAsync();
            await running;
            stop.Dispose();
        }
    }
}
