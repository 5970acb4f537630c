using System.Numerics;
using BridgeMonitor.Processing.Modal.Subspace;

namespace BridgeMonitor.Processing.Modal;

/// <summary>Joins the bands into one result, in which each mode appears once.</summary>
internal static class ModalSummary
{
    private const double SameShape = 0.85;

    // Two bands estimate a weak mode's shape from different references, and agree less.
    private const double SameShapeAcrossBands = 0.4;

    // How far the speed of a machine, or the mains, wanders.
    private const double ToneWander = 0.005;

    // The poles that fit a resampler's roll-off are damped by about 4% or more.
    private const double LeastRollOffDamping = 0.02;

    /// <param name="flatHz">For each channel, the frequency up to which resampling left it as it was.</param>
    public static ModalResult Of(List<BandAnalysis> bands, IReadOnlyList<Channel> channels, double[] rms, double[] flatHz)
    {
        var (lowHz, highHz) = (bands[^1].Summary.LowHz, bands[0].Summary.HighHz);
        var candidates = bands
            .SelectMany(band => band.Accepted.Select(estimate => new Candidate(band.Summary, new(estimate, channels, rms))))
            .Where(candidate => candidate.Pole.FrequencyHz >= lowHz && candidate.Pole.FrequencyHz <= highHz)
            .ToList();
        candidates.FindAll(candidate => candidate.IsRollOff(flatHz)).ForEach(candidate => candidate.Shape.Estimate.Cluster.Mark(PoleVerdict.Resampled));
        var kept = WithoutDuplicates(candidates.FindAll(candidate => candidate.Pole.Verdict != PoleVerdict.Resampled));
        kept.Sort((first, second) => first.Pole.FrequencyHz.CompareTo(second.Pole.FrequencyHz));
        var modes = kept.FindAll(one => one.Pole.Verdict == PoleVerdict.Mode).ConvertAll(one => one.Shape);
        var tones = kept.FindAll(one => one.Pole.Verdict == PoleVerdict.Tone);
        return new(modes.ConvertAll(mode => mode.ToMode()), tones.ConvertAll(tone => new Tone(tone.Pole.FrequencyHz, tone.Shape.Estimate.FrequencyStdHz)))
        {
            Mac = Pairwise(modes, ModalAssurance.Mac),
            Macx = Pairwise(modes, ModalAssurance.Macx),
            Bands = bands.ConvertAll(band => band.Summary),
            Diagram = [.. bands.SelectMany(band => band.Poles.Where(pole => IsDrawn(pole, band.Summary, kept)))
                .Select(pole => new DiagramPole((float)pole.FrequencyHz, (float)Math.Round(pole.DampingRatio, 5), pole.Order, pole.Verdict))],
        };
    }

    private static bool Holds(BandSummary band, Pole pole) => pole.FrequencyHz >= band.LowHz && pole.FrequencyHz <= band.HighHz;

    private static bool IsDrawn(Pole pole, BandSummary band, List<Candidate> kept) =>
        Holds(band, pole) || kept.Exists(one => one.Shape.Estimate.Cluster.Holds(pole));

    private static List<Candidate> WithoutDuplicates(List<Candidate> candidates)
    {
        candidates.Sort((first, second) => second.Merit.CompareTo(first.Merit));
        var kept = new List<Candidate>();
        foreach (var candidate in candidates)
        {
            if (kept.Exists(candidate.Repeats))
            {
                candidate.Shape.Estimate.Cluster.Mark(PoleVerdict.Duplicate);
            }
            else
            {
                kept.Add(candidate);
            }
        }
        return kept;
    }

    private static double[][] Pairwise(List<ModeShape> modes, Func<Complex[], Complex[], double> likeness)
    {
        var table = new double[modes.Count][];
        for (var i = 0; i < modes.Count; i++)
        {
            table[i] = new double[modes.Count];
            for (var j = 0; j < modes.Count; j++)
            {
                table[i][j] = Math.Round(likeness(modes[i].Balanced, modes[j].Balanced), 4);
            }
        }
        return table;
    }

    private sealed record Candidate(BandSummary Band, ModeShape Shape)
    {
        public Pole Pole => Shape.Estimate.Pole;

        // A band's own poles come before those that it saw beyond its edges, and then the stronger.
        public double Merit => (Holds(Band, Pole) ? 1 : 0) + Shape.Estimate.Strength;

        // Two bands may both see a mode; and within one, a mode whose frequency wanders splits into poles of one shape under one peak.
        public bool Repeats(Candidate other) => (SharesPeakWith(other) || IsSidebandOf(other))
            && ModalAssurance.Mac(Shape.Balanced, other.Shape.Balanced) > (Band == other.Band ? SameShape : SameShapeAcrossBands);

        // Beside a true mode such a pole borrows some of its shape, so only the largest entry is asked for.
        public bool IsRollOff(double[] flatHz) => Pole.DampingRatio > LeastRollOffDamping
            && Pole.FrequencyHz * (1 + Pole.DampingRatio) > flatHz[Shape.Balanced.Index().MaxBy(entry => entry.Item.Magnitude).Index];

        private bool IsSidebandOf(Candidate other) => other.Pole.Verdict == PoleVerdict.Tone && Pole.DampingRatio < PoleJudge.MostToneDamping
            && Math.Abs(Pole.FrequencyHz / other.Pole.FrequencyHz - 1) < ToneWander;

        private bool SharesPeakWith(Candidate other)
        {
            var halfWidthHz = Math.Max(Math.Abs(Pole.Lambda.Real), Math.Abs(other.Pole.Lambda.Real)) / (2 * Math.PI);
            var errorHz = double.Hypot(Shape.Estimate.FrequencyStdHz, other.Shape.Estimate.FrequencyStdHz);
            return Pole.Verdict == other.Pole.Verdict
                && Math.Abs(Pole.FrequencyHz - other.Pole.FrequencyHz) < Math.Max(halfWidthHz, 3 * errorHz) + 1e-4 * Pole.FrequencyHz;
        }
    }
}
