using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Modal;

/// <summary>Ten minutes of a simulated deck at 100 Hz, and the sizes with which to identify it.</summary>
internal sealed record Workload(string Name, int Channels, int BlockRows, int MaxOrder)
{
    public const double WindowS = 600;
    private const double RateHz = 100;

    public static Workload S { get; } = new("S", 16, 40, 80);

    public static Workload L { get; } = new("L", 32, 60, 120);

    public AnalysisSettings Settings => new() { BlockRows = BlockRows, MaxOrder = MaxOrder };

    public string[] Options => ["--block-rows", $"{BlockRows}", "--max-order", $"{MaxOrder}"];

    public SampleBlock Record(double durationS = WindowS) => RandomStructure.Deck(Channels, RateHz, durationS, 1.9, 3.4, 3.62, 6.1, 9.3, 13.8, 19.5, 27).Record(seed: 1);

    /// <summary>One window with nothing reused.</summary>
    public Func<ModalResult> Fresh(AnalysisSettings settings, double durationS = WindowS)
    {
        var record = Record(durationS);
        return () => new ModalIdentifier(settings).Identify(record);
    }

    /// <summary>Two windows a minute apart, taken in turn, so that each shares nine minutes with the one before.</summary>
    public Func<ModalResult> Rolling()
    {
        var (record, length, step) = (Record(WindowS + 60), (int)(WindowS * RateHz), (int)(60 * RateHz));
        var (identifier, turn) = (new ModalIdentifier(Settings), 0);
        SampleBlock[] windows = [record.Slice(0, length), record.Slice(step, length)];
        return () => identifier.Identify(windows[turn++ % 2]);
    }

    /// <summary>Each case by name. The work of making its data is done when it is asked for.</summary>
    public static Dictionary<string, Func<Func<ModalResult>>> Cases { get; } = new()
    {
        ["S"] = () => S.Fresh(S.Settings),
        ["S, no options"] = () => S.Fresh(new()),
        ["S, rolling step"] = S.Rolling,
        ["S, ten times as long"] = () => S.Fresh(S.Settings, 10 * WindowS),
        ["L"] = () => L.Fresh(L.Settings),
    };
}
