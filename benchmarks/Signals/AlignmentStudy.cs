using BridgeMonitor.Processing.Signals.Alignment;
using BridgeMonitor.Processing.Signals.Health;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Signals;

/// <summary>What alignment and sensor health cost, for packets of one second and windows of 600 s. The argument <c>month</c> runs 30 days instead.</summary>
internal sealed class AlignmentStudy : IStudy
{
    private const int LoopS = 300;
    private const double StartS = 1767225600;

    public string Name => "alignment";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Sensors | Hours | Windows | Alignment (% of a core) | Health (% of a core) | Held (MB) | Saved state (kB) |");
        if (arguments is ["month"])
        {
            Measure(sensors: 2, channels: 2, rateHz: 20, freeRunning: true, stepS: 600, 24, 30 * 24);
            return Task.CompletedTask;
        }
        Measure(sensors: 1, channels: 16, rateHz: 100, freeRunning: false, stepS: 60, 1);
        Measure(sensors: 4, channels: 4, rateHz: 100, freeRunning: true, stepS: 60, 1);
        Measure(sensors: 10, channels: 16, rateHz: 200, freeRunning: false, stepS: 60, 0.5);
        Measure(sensors: 40, channels: 4, rateHz: 200, freeRunning: true, stepS: 60, 0.5);
        return Task.CompletedTask;
    }

    // The cost is counted from the first window on, when the buffers are full.
    private static void Measure(int sensors, int channels, int rateHz, bool freeRunning, int stepS, params double[] hours)
    {
        var motion = RandomStructure.Deck(sensors * channels, rateHz, LoopS, 1.1, 2.7, 4.3, 6.4).Record(1);
        var names = Enumerable.Range(0, sensors)
            .Select(sensor => Enumerable.Range(0, channels).Select(c => new Channel($"s{sensor}.{c}", Quantity.Acceleration) { Sensor = $"s{sensor}" }).ToArray()).ToArray();
        var emptyBytes = GC.GetTotalMemory(forceFullCollection: true);
        var (aligner, sink) = (new Aligner(new() { Window = new() { Step = stepS } }), new HealthSink());
        var (second, sequence, fromS, fromCpuS) = (0, 0L, 0, 0.0);
        foreach (var untilHours in hours)
        {
            for (; second < 3600 * untilHours; second++)
            {
                if (sink.Windows == 0)
                {
                    (fromS, fromCpuS) = (second, Cpu.Seconds);
                }
                for (var sensor = 0; sensor < sensors; sensor++)
                {
                    var (pace, first) = (1 + (freeRunning ? 2e-7 * sensor : 0), second % LoopS * rateHz);
                    var samples = Array.ConvertAll(motion.Samples[(sensor * channels)..((sensor + 1) * channels)], row => row[first..(first + rateHz)]);
                    var stampS = StartS + second * pace + (freeRunning ? 0.0137 * sensor : 0);
                    aligner.Push(new(names[sensor], stampS, rateHz, samples) { ArrivalS = StartS + second + 1, Sequence = ++sequence }, sink);
                }
            }
            var alignmentS = Cpu.Seconds - fromCpuS - sink.CpuS;
            var heldMb = (GC.GetTotalMemory(forceFullCollection: true) - emptyBytes) / 1e6;
            Console.WriteLine($"| {sensors} x {channels} channels at {rateHz} Hz, {(freeRunning ? "free-running" : "one clock")} | {untilHours} | {sink.Windows} "
                + $"| {100 * alignmentS / (second - fromS):G2} | {100 * sink.CpuS / (second - fromS):G2} | {heldMb:F1} "
                + $"| {(Json.Write(aligner.Save()).Length + Json.Write(sink.Health.Save()).Length) / 1000} |");
        }
    }

    private sealed class HealthSink : IAlignedSink
    {
        public SensorHealth Health { get; } = new(new(), null);

        public int Windows { get; private set; }

        public double CpuS { get; private set; }

        public void OnWindow(Window window)
        {
            var beforeS = Cpu.Seconds;
            Health.Assess(window).Findings.ToList().ForEach(OnFinding);
            CpuS += Cpu.Seconds - beforeS;
            Windows++;
        }

        public void OnFinding(Finding finding) => OnWarning(finding.Message);

        public void OnWarning(string message) => Console.Error.WriteLine(message);

        public void OnBlock(AlignedBlock block)
        {
        }

        public void OnTimelineEnd(int timeline)
        {
        }

        public void OnPoint(TrendPoint point)
        {
        }
    }
}
