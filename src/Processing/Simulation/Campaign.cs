using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Processing.Simulation;

/// <summary>What happens to a simulated bridge over time.</summary>
internal sealed record Scenario
{
    private const double DayS = 86400;
    private const double MeanAirC = 12;
    private const double DeckLagS = 2 * 3600;

    /// <summary>The fall in every stiffness for each degree of warmth, about that of concrete.</summary>
    private const double SofteningPerDegree = 0.003;

    public required double RateHz { get; init; }

    public int Seed { get; init; } = 1;

    public double StartS { get; init; }

    /// <summary>The true parameters at the mean temperature; null for the model's starting values.</summary>
    public IReadOnlyList<double>? Values { get; init; }

    /// <summary>From the coldest hour of a day to the warmest. Above 0, the records gain a channel <c>air</c>.</summary>
    public double TemperatureSwingC { get; init; }

    /// <summary>The loads of the busiest hour over those of the quietest.</summary>
    public double TrafficSwing { get; init; } = 1;

    public double NoiseRatio { get; init; } = 0.02;

    /// <summary>The share of each parameter, by index, that is lost at <see cref="LossAtS"/>.</summary>
    public IReadOnlyDictionary<int, double> Losses { get; init; } = new Dictionary<int, double>();

    /// <summary>Seconds from the start.</summary>
    public double LossAtS { get; init; }

    public MovingLoads? Walkers { get; init; }

    /// <summary>Warmest at 15:00 UTC.</summary>
    public double AirC(double timeS) => MeanAirC + TemperatureSwingC / 2 * Daily(timeS, peakHour: 15);

    /// <summary>Busiest at 12:00 UTC.</summary>
    public double LoadLevel(double timeS) => Math.Pow(TrafficSwing, Daily(timeS, peakHour: 12) / 2);

    public double[] ValuesAt(StructuralModel model, double timeS)
    {
        var warmth = Math.Exp(-SofteningPerDegree * (AirC(timeS - DeckLagS) - MeanAirC));
        return [.. (Values ?? model.StartValues()).Select((value, i) =>
            value * (model.Parameters[i].IsStiffness ? warmth : 1) * (timeS - StartS >= LossAtS ? 1 - Losses.GetValueOrDefault(i) : 1))];
    }

    private static double Daily(double timeS, double peakHour) => Math.Cos(Math.Tau * (timeS / DayS - peakHour / 24));
}

/// <summary>Records a model as a <see cref="Scenario"/> unfolds. The weather and the traffic change once a minute.</summary>
/// <param name="pierInput">For a pier, the input that is measured too. Its conditions are then fixed for each record.</param>
internal sealed class Campaign(StructuralModel model, Scenario scenario, Channel? pierInput = null)
{
    private const double StepS = 60;
    private const int SettlingSamples = 4000;
    private static readonly Channel Air = new("air", Quantity.Temperature);
    private readonly PierSimulator? pier = pierInput is null ? null : new(model, pierInput, scenario.RateHz, scenario.Seed);
    private AmbientSimulator? ambient;

    /// <summary>A round rate that holds a model's first ten modes, or those of a pier that ambient vibration shows.</summary>
    public static double RateFor(StructuralModel model)
    {
        var modes = ModalModel.From(model).FrequenciesHz;
        var highestHz = modes.Take(10).LastOrDefault(hz => hz < 50, modes[0]);
        double[] rates = [20, 50, 100, 200, 500, 1000, 5000];
        return rates.FirstOrDefault(rate => rate > 2.5 * highestHz, rates[^1]);
    }

    /// <summary>The blocks of one record. Records are asked for in the order of their times.</summary>
    /// <param name="offsetS">From the scenario's start.</param>
    public IEnumerable<SampleBlock> Record(double offsetS, double durationS)
    {
        var (startS, count) = (scenario.StartS + offsetS, (long)Math.Round(durationS * scenario.RateHz));
        if (pier is not null)
        {
            yield return WithAir(pier.Record(scenario.ValuesAt(model, startS), startS, (int)count, scenario.LoadLevel(startS), scenario.NoiseRatio));
            yield break;
        }
        ambient ??= Settled();
        ambient.Skip(startS - ambient.TimeS);
        var step = Math.Max(1, (long)(StepS * scenario.RateHz));
        for (var done = 0L; done < count; done += step)
        {
            (ambient.Values, ambient.LoadLevel) = (scenario.ValuesAt(model, ambient.TimeS), scenario.LoadLevel(ambient.TimeS));
            yield return WithAir(ambient.Next((int)Math.Min(step, count - done)));
        }
    }

    // A bridge in use is not at rest when the recording starts.
    private AmbientSimulator Settled()
    {
        var simulator = new AmbientSimulator(model, scenario.RateHz, scenario.Seed, scenario.StartS, scenario.ValuesAt(model, scenario.StartS))
        {
            NoiseRatio = scenario.NoiseRatio,
            LoadLevel = scenario.LoadLevel(scenario.StartS),
        };
        simulator.Skip(-SettlingSamples / scenario.RateHz);
        simulator.Next(SettlingSamples);
        simulator.Walkers = scenario.Walkers;
        return simulator;
    }

    private SampleBlock WithAir(SampleBlock block) => scenario.TemperatureSwingC == 0 ? block : block with
    {
        Channels = [.. block.Channels, Air],
        Samples = [.. block.Samples, [.. Enumerable.Range(0, block.Length).Select(i => Math.Round(scenario.AirC(block.TimeAt(i)), 2))]],
    };
}
