using BridgeMonitor.Core;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Support;

/// <summary>Tallies identified modes against true ones, over many records.</summary>
internal sealed class ModalScore
{
    // A mode is found when one is reported this near, with a shape this like.
    private const double FrequencyTolerance = 0.02;
    private const double LeastMac = 0.8;

    public int Records { get; private set; }

    public int Modes { get; private set; }

    public int Tones { get; private set; }

    public int TonesFound { get; private set; }

    public List<string> Missed { get; } = [];

    public List<string> FalseModes { get; } = [];

    public List<string> FalseTones { get; } = [];

    /// <summary>Each error over its reported standard deviation.</summary>
    public List<double> FrequencyErrors { get; } = [];

    public List<double> DampingErrors { get; } = [];

    public List<double> ShapeErrors { get; } = [];

    public double FoundFraction => 1 - (double)Missed.Count / Modes;

    public static double WithinTwo(List<double> errors) => (double)errors.Count(error => Math.Abs(error) <= 2) / errors.Count;

    /// <summary>Identifies one record for each seed, with no options.</summary>
    public static ModalScore Of(IEnumerable<int> seeds, Func<int, RandomStructure> structure)
    {
        var score = new ModalScore();
        foreach (var seed in seeds)
        {
            var truth = structure(seed);
            score.Add($"seed {seed}", truth, new ModalIdentifier(new()).Identify(truth.Record(seed)));
        }
        return score;
    }

    public void Add(string label, RandomStructure truth, ModalResult result)
    {
        Records++;
        Modes += truth.Modes.Count;
        var left = result.Modes.ToList();
        foreach (var mode in truth.Modes)
        {
            var shape = mode.Shape.Index().ToDictionary(entry => $"a{entry.Index + 1}", entry => entry.Item);
            var match = left
                .Where(found => Math.Abs(found.FrequencyHz / mode.FrequencyHz - 1) < FrequencyTolerance && (ModalAssurance.Mac(shape, found.Shape) ?? 1) > LeastMac)
                .MinBy(found => Math.Abs(found.FrequencyHz - mode.FrequencyHz));
            if (match is null)
            {
                Missed.Add($"{label}: {mode.FrequencyHz:F3} Hz, {mode.DampingRatio:P2}, size {Math.Sqrt(mode.Shape.Average(entry => entry * entry)):F2}, " +
                    $"{shape.Count} sensors at {truth.RateHz} Hz, noise {truth.Noise:P0}");
                continue;
            }
            left.Remove(match);
            AddErrors(mode, shape, match);
        }
        FalseModes.AddRange(left.Select(mode => $"{label}: {mode.FrequencyHz:F3} +- {mode.FrequencyStdHz:F3} Hz, {mode.DampingRatio:P2} +- {mode.DampingStd:P2}"));
        var tone = result.Tones.FirstOrDefault(found => Math.Abs(found.FrequencyHz / (truth.Tone?.FrequencyHz ?? 0) - 1) < FrequencyTolerance / 4);
        Tones += truth.Tone is null ? 0 : 1;
        TonesFound += tone is null ? 0 : 1;
        FalseTones.AddRange(result.Tones.Where(found => found != tone).Select(found => $"{label}: {found.FrequencyHz:F3} Hz"));
    }

    private void AddErrors(TrueMode mode, Dictionary<string, double> shape, Mode found)
    {
        FrequencyErrors.Add((found.FrequencyHz - mode.FrequencyHz) / found.FrequencyStdHz);
        DampingErrors.Add((found.DampingRatio - mode.DampingRatio) / found.DampingStd);
        var scale = found.Shape.Sum(entry => entry.Value * shape[entry.Key]) / found.Shape.Keys.Sum(id => shape[id] * shape[id]);
        ShapeErrors.AddRange(found.Shape.Where(_ => shape.Count > 1).Select(entry => (entry.Value - scale * shape[entry.Key]) / found.ShapeStd![entry.Key]));
    }
}
