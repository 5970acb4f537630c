using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Support;

/// <summary>
/// The frequencies of a simulated bridge under seasons, fronts and daily swings. The deck lags the air and stiffens in frost;
/// each mode has white noise, slow wander, outliers and misses. Whatever is not set is drawn from the seed.
/// </summary>
internal sealed record SimulatedHistory(int Seed)
{
    public const int YearRows = 8766;
    public const double StartS = 1_711_929_600;

    private static readonly double[] HealthyHz = [3.9, 5.1, 9.9, 10.6];
    private static readonly Dictionary<string, double> NoShape = [];

    /// <summary>How a change is shared among the modes, the most affected being 1.</summary>
    public static IReadOnlyList<double> Pattern { get; } = [0.3, 1, 0.4, 0.6];

    /// <summary>The change in percent, by row and mode.</summary>
    public Func<int, int, double> Change { get; init; } = (_, _) => 0;

    /// <summary>What the thermometer reads, by row and true air temperature. NaN for nothing.</summary>
    public Func<int, double, double> Thermometer { get; init; } = (_, airC) => airC;

    public double MeanC { get; init; } = 9;

    /// <summary>The day of the year on which the history starts.</summary>
    public double StartDay { get; init; } = 91;

    /// <summary>The time between rows.</summary>
    public double StepS { get; init; } = 3600;

    public static double TimeOf(int row) => StartS + 3600.0 * row;

    public SimulatedHistory WithStep(int fromRow, double percent) => this with { Change = (row, mode) => row >= fromRow ? percent * Pattern[mode] : 0 };

    public SimulatedHistory WithoutThermometer() => this with { Thermometer = (_, _) => double.NaN };

    public IEnumerable<Observation> Rows(int count)
    {
        var random = new Random(Seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double Normal() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        var stepH = StepS / 3600;
        double Wander(double value, double hours, double std) => value * Math.Exp(-stepH / hours) + std * Math.Sqrt(1 - Math.Exp(-2 * stepH / hours)) * Normal();
        var (lagH, kneeC, wanderH) = (Between(3, 12), Between(-0.5, 2), Between(24, 72));
        var modes = Array.ConvertAll(HealthyHz, _ => (Slope: Between(0.06, 0.13), Frost: Between(0.8, 1.3)));
        var wander = new double[modes.Length];
        double frontC = 0, deckC = double.NaN;
        for (var row = 0; row < count; row++)
        {
            var hour = row * stepH;
            frontC = Wander(frontC, 72, 3);
            var airC = MeanC - 10 * Math.Cos(2 * Math.PI * (StartDay - 20 + hour / 24) / 365.25) - 4 * Math.Cos(2 * Math.PI * (hour - 3) / 24) + frontC;
            deckC = row == 0 ? airC : airC + (deckC - airC) * Math.Exp(-stepH / lagH);
            var frostC = 0.5 * Math.Log(1 + Math.Exp((kneeC - deckC) / 0.5));
            var found = new List<TrackedMode>();
            foreach (var (i, (slope, frost)) in modes.Index())
            {
                wander[i] = Wander(wander[i], wanderH, 0.08);
                var noise = Normal() * (random.NextDouble() < 0.015 ? 4 : 0.25);
                var hz = HealthyHz[i] * (1 + (slope * (10 - deckC) + frost * frostC + wander[i] + noise) / 100) * (1 + Change(row, i) / 100);
                if (random.NextDouble() > 0.08)
                {
                    found.Add(new TrackedMode($"f{i + 1}", new Mode(hz, 0, 0.01, 0, NoShape)));
                }
            }
            var reading = Thermometer(row, Math.Round(airC + 0.2 * Normal(), 2));
            yield return new Observation(StartS + StepS * row, found) { LengthS = 600, Environment = new Dictionary<string, double> { ["air"] = reading } };
        }
    }
}
