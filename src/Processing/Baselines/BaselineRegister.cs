using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Processing.Baselines.Learning;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>One baseline, as the operator sees it. Times are data times.</summary>
internal sealed record BaselineRecord(int Number, string Reason, string? By)
{
    public DateTime? Started { get; init; }

    public DateTime? Ready { get; init; }

    public DateTime? Ended { get; init; }

    /// <summary>The windows that it holds, not counting those that overlap.</summary>
    public int Windows { get; init; }

    /// <summary>Each mode's median frequency.</summary>
    public IReadOnlyDictionary<string, double>? FrequenciesHz { get; init; }

    public string? TemperatureChannel { get; init; }

    public double? LowestTemperature { get; init; }

    public double? HighestTemperature { get; init; }

    public BaselineRecord Describing(Baseline baseline)
    {
        var described = this with { FrequenciesHz = baseline.Modes.Names.Index().ToDictionary(mode => mode.Item, mode => Math.Exp(baseline.Modes.Centre(mode.Index) / 100)) };
        return baseline.Weather.Thermometer is { } channel
            ? described with { TemperatureChannel = channel, LowestTemperature = baseline.Seen.Low, HighestTemperature = baseline.Seen.High }
            : described;
    }
}

/// <summary>Every baseline of the site, oldest first, and the state of the last. Any process may read it.</summary>
internal sealed record BaselineRegister(IReadOnlyList<BaselineRecord> Baselines, BaselineStatus Status)
{
    private const string Key = "baseline/register";
    private const int Version = 1;

    public static BaselineRegister? Load(IStateStore store) => store.Load<BaselineRegister>(Key, Version);

    public void Save(IStateStore store) => store.Save(Key, Version, this);
}

internal sealed record BaselineRequest(string Reason, string By);

/// <summary>Carries an operator's wish for a new baseline to the process that holds the detector.</summary>
internal static class BaselineRequests
{
    private const string Key = "baseline/request";
    private const int Version = 1;

    public static void Leave(IStateStore store, BaselineRequest request) => store.Save(Key, Version, new Slot(request));

    public static BaselineRequest? Peek(IStateStore store) => store.Load<Slot>(Key, Version)?.Request;

    /// <summary>Call it in the transaction that saves the detector, so that a kill loses no request.</summary>
    public static BaselineRequest? Take(IStateStore store)
    {
        var request = Peek(store);
        if (request is not null)
        {
            store.Save(Key, Version, new Slot(null));
        }
        return request;
    }

    private sealed record Slot(BaselineRequest? Request);
}
