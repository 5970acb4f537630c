using System.Text.Json.Serialization;
using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Processing.Baselines.Decision;
using BridgeMonitor.Processing.Signals;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>All that the detector remembers of the present baseline. The samples are stored in pages, and the rest in one small document.</summary>
internal sealed class DetectorState
{
    public const int MostLearned = 1 << 20;
    private const int MostRecent = 1600;
    private const string Key = "baseline/detector";
    private const int Version = 1;

    public string? Setup { get; set; }

    public WindowOrder Order { get; init; } = new();

    /// <summary>The latest window kept as a sample.</summary>
    public double? LastSampleS { get; set; }

    /// <summary>The first window after the last long outage.</summary>
    public double? ResumedS { get; set; }

    /// <summary>The usual time between windows.</summary>
    public double StepS { get; set; }

    public int WindowsLearned { get; set; }

    /// <summary>The time that those windows cover, without the gaps.</summary>
    public double LearnedS { get; set; }

    /// <summary>How many samples the first learning gave; zero until it is over.</summary>
    public int Founding { get; set; }

    /// <summary>The environment channels that the first learning saw often enough.</summary>
    public List<string> WeatherChannels { get; set; } = [];

    public ThermalLags Lags { get; init; } = new();

    public ChangeAlarm Change { get; init; } = new();

    public OutsideAlarm Outside { get; init; } = new();

    public ShapeWatch Shapes { get; init; } = new();

    public StrayModes Strays { get; init; } = new();

    public Signatures Signatures { get; init; } = new();

    public BaselineGrowth Growth { get; init; } = new();

    [JsonIgnore]
    public SampleLog Learned { get; } = new("baseline/learned", MostLearned);

    [JsonIgnore]
    public SampleLog Recent { get; } = new("baseline/recent", MostRecent);

    [JsonIgnore]
    public BaselineRegister? Register { get; set; }

    public static DetectorState? Load(IStateStore store)
    {
        if (store.Load<Stored>(Key, Version) is not var (state, learned, recent))
        {
            return null;
        }
        state.Register = BaselineRegister.Load(store);
        return state.Learned.Load(store, learned) && state.Recent.Load(store, recent)
            ? state
            : throw new InvalidDataException("Part of the baseline is missing from the store. Restore a backup.");
    }

    /// <summary>Moves every time that is still waited on, when the data's clock has stepped. The samples keep their dates.</summary>
    public void ShiftClock(double byS)
    {
        LastSampleS += byS;
        ResumedS += byS;
        Lags.ShiftClock(byS);
        Growth.TriedS += byS;
        Outside.LastOutsideS += byS;
    }

    public void Save(IStateStore store) => store.Atomically(() =>
    {
        Learned.Save(store);
        Recent.Save(store);
        Register?.Save(store);
        store.Save(Key, Version, new Stored(this, Learned.Total, Recent.Total));
    });

    private sealed record Stored(DetectorState State, long Learned, long Recent);
}
