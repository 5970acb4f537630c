using BenchmarkDotNet.Attributes;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Benchmarks.Modal;

/// <summary>Whole identifications, with variances and clustering. BenchmarkDotNet needs the class to be public and open.</summary>
[InProcess]
[MemoryDiagnoser]
[WarmupCount(3)]
[IterationCount(10)]
public class IdentificationBenchmarks
{
    private Func<ModalResult> identify = null!;

    public static IEnumerable<string> Names => Workload.Cases.Keys;

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void MakeRecord() => identify = Workload.Cases[Name]();

    [Benchmark]
    public int Identify() => identify().Modes.Count;
}
