using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Support;

/// <summary>
/// Raw accelerations of the 13-mass bridge, one file at 20 Hz each hour. The air swings daily, the deck and the springs follow it
/// with a lag, and traffic varies fourfold.
/// </summary>
internal sealed record SimulatedCampaign(int Seed, int HealthyFiles, int LaterFiles)
{
    private const double StartS = 1_780_272_000;
    private const double RateHz = 20;
    private const double LagH = 4;
    private const double ModulusPerDegree = -0.004;
    private const double SpringPerDegree = -0.002;

    public double LengthS { get; init; } = 600;

    /// <summary>The parameter that changes after the healthy files, if any.</summary>
    public string? Parameter { get; init; }

    public double ChangePercent { get; init; } = -15;

    /// <summary>What sensor n4 makes of a reading, by the number of files since the healthy ones and a standard normal number.</summary>
    public Func<int, double, double, double>? Fault { get; init; }

    public bool HasThermometer { get; init; } = true;

    /// <summary>A sensor whose signal fades over a day while its own noise takes over.</summary>
    public static double Dying(int file, double reading, double noise) => reading * Math.Max(0, 1 - file / 24.0) + 1e-4 * noise;

    /// <summary>How many of the later files had ended at a time.</summary>
    public int FilesUntil(DateTimeOffset time) => (int)Math.Floor((UtcTime.ToSeconds(time) - StartS) / 3600) - HealthyFiles + 1;

    public void Write(string folder)
    {
        var random = new Random(Seed);
        double Normal() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        var model = BuiltInBridge.Settings.Build();
        var simulator = new AmbientSimulator(model, RateHz, Seed, StartS);
        double frontC = 0, deckC = 15;
        for (var file = 0; file < HealthyFiles + LaterFiles; file++)
        {
            frontC = 0.98 * frontC + 0.3 * Normal();
            var airC = 15 - 6 * Math.Cos(2 * Math.PI * (file - 3) / 24) + frontC;
            deckC = airC + (deckC - airC) * Math.Exp(-1 / LagH);
            simulator.Values = [.. model.Parameters.Select(parameter => parameter.Start * Factor(parameter.Name, deckC, file))];
            simulator.LoadLevel = Math.Pow(4, random.NextDouble() - 0.5);
            simulator.Next((int)(120 * RateHz));
            var block = simulator.Next((int)(LengthS * RateHz));
            var columns = block.Samples.ToList();
            if (Fault is not null && file >= HealthyFiles)
            {
                columns[1] = Array.ConvertAll(columns[1], reading => Fault(file - HealthyFiles, reading, Normal()));
            }
            var air = Enumerable.Repeat(Math.Round(airC + 0.1 * Normal(), 2), block.Length).ToArray();
            var written = HasThermometer
                ? new SampleBlock([.. block.Channels, new Channel("air", Quantity.Temperature)], StartS + 3600 * file, RateHz, [.. columns, air])
                : new SampleBlock(block.Channels, StartS + 3600 * file, RateHz, [.. columns]);
            CsvWriter.Write(Path.Combine(folder, $"{file:0000}.csv"), written);
        }
    }

    private double Factor(string parameter, double deckC, int file)
    {
        var perDegree = parameter == "modulus" ? ModulusPerDegree : parameter.StartsWith("k_") ? SpringPerDegree : 0;
        return (1 + perDegree * (deckC - 15)) * (parameter == Parameter && file >= HealthyFiles ? 1 + ChangePercent / 100 : 1);
    }
}
