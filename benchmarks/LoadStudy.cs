using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Filtering;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks;

/// <summary>The load filter's speed with 10 modes and 16 channels.</summary>
internal sealed class LoadStudy : IStudy
{
    private const double RateHz = 100;
    private const double WindowS = 600;

    public string Name => "loads";

    public Task RunAsync(string[] arguments)
    {
        var span = new LoadedSpan(
            [.. Enumerable.Range(1, 10).Select(mode => (1.5 * mode, 0.01, 20000.0))],
                LoadedSpan.Accelerometers([.. Enumerable.Range(1, 16).Select(sensor => sensor / 17.0)]));
        var data = span.Record(LoadedSpan.Walker(WindowS), RateHz, WindowS, noise: 0.02).Data;
        var monitor = new LoadMonitor(span.Modal, new(), new(), memoryS: 780);

        Console.WriteLine("| Work | Time steps per CPU second | Bytes allocated per step |");
        foreach (var packet in (int[])[3000, 20, 1])
        {
            var filter = monitor.Start(data)!;
            SampleBlock[] packets = [.. Enumerable.Range(0, data.Length / packet).Select(index => data.Slice(index * packet, packet))];
            Measure($"Live filter, blocks of {packet}", data.Length, repeats: 100, () =>
            {
                foreach (var block in packets)
                {
                    filter.Push(block);
                }
            });
        }
        var stream = monitor.Start(data)!;
        stream.Retune(stream.Model, data, fromS: 0);
        stream.Push(data);
        Measure("A window's trends", data.Length, repeats: 10, () => monitor.Observe(new(data), [], [stream]));
        Measure("A recording, with its noise and smoothing", data.Length, repeats: 5, () => LoadSmoother.Estimate(stream.Model, data));
        return Task.CompletedTask;
    }

    private static void Measure(string work, int steps, int repeats, Action run)
    {
        run();
        var (cpuS, bytes) = (Cpu.Seconds, GC.GetAllocatedBytesForCurrentThread());
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            run();
        }
        (bytes, cpuS) = (GC.GetAllocatedBytesForCurrentThread() - bytes, Cpu.Seconds - cpuS);
        Console.WriteLine($"| {work} | {steps * repeats / cpuS:N0} | {(double)bytes / steps / repeats:0.###} |");
    }
}
