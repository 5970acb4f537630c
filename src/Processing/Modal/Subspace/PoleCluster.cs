using System.Numerics;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>A column of the stabilisation diagram. It takes at most one pole from each order, which is what keeps close modes apart.</summary>
internal sealed class PoleCluster
{
    // From order to order a pole may move by so much of its frequency, of its half-power half-width, and of its least possible standard deviation.
    private const double FrequencyTolerance = 0.004;
    private const double WidthTolerance = 0.6;
    private const double ErrorTolerance = 2;
    private const double MacTolerance = 0.3;

    // Damping scatters more than frequency from order to order.
    private const double DampingWeight = 0.5;

    private readonly List<Pole> extension = [];

    private PoleCluster(Pole first) => Poles = [first];

    /// <summary>Those of the orders that are judged, rising.</summary>
    public List<Pole> Poles { get; }

    /// <summary>Links the poles of each order, lowest first, to the columns so far: nearest pairs first.</summary>
    public static List<PoleCluster> Link(IEnumerable<List<Pole>> orders, double durationS)
    {
        var clusters = new List<PoleCluster>();
        foreach (var poles in orders)
        {
            var free = new HashSet<Pole>(poles);
            foreach (var (cluster, pole, _) in Pairings(clusters, poles, durationS))
            {
                if (cluster.Poles[^1].Order < pole.Order && free.Remove(pole))
                {
                    cluster.Poles.Add(pole);
                }
            }
            clusters.AddRange(poles.Where(free.Contains).Select(pole => new PoleCluster(pole)));
        }
        return clusters;
    }

    /// <summary>The pole that lies closest to all the others.</summary>
    public Pole Medoid()
    {
        var (best, least) = (Poles[0], double.PositiveInfinity);
        foreach (var pole in Poles)
        {
            var sum = 0.0;
            foreach (var other in Poles)
            {
                sum += (pole.Lambda - other.Lambda).Magnitude;
            }
            // The margin settles a tie in the same way whatever the rounding.
            if (sum < least * (1 - 1e-6))
            {
                (best, least) = (pole, sum);
            }
        }
        return best;
    }

    /// <summary>Takes in a pole of an order that is not judged, if it lies on this column.</summary>
    public bool TryExtend(Pole pole, double durationS)
    {
        var fits = Apart(pole.Order < Poles[0].Order ? Poles[0] : Poles[^1], pole, durationS) < 1 && (extension.Count == 0 || extension[^1].Order != pole.Order);
        if (fits)
        {
            extension.Add(pole);
        }
        return fits;
    }

    public bool Holds(Pole pole) => Poles.Contains(pole) || extension.Contains(pole);

    public void Mark(PoleVerdict verdict)
    {
        foreach (var pole in Poles.Concat(extension))
        {
            pole.Verdict = verdict;
        }
    }

    private static List<Pairing> Pairings(List<PoleCluster> clusters, List<Pole> poles, double durationS)
    {
        var pairings = new List<Pairing>();
        foreach (var cluster in clusters)
        {
            foreach (var pole in poles)
            {
                // A newcomer that has drifted close must not take the place of a column of long standing.
                if (Distance(cluster.Poles[^1], pole, durationS) is < 1 and var distance)
                {
                    pairings.Add(new(cluster, pole, distance + 1.0 / cluster.Poles.Count));
                }
            }
        }
        pairings.Sort((first, second) => first.Cost.CompareTo(second.Cost));
        return pairings;
    }

    // Below 1 for two estimates of one pole.
    private static double Distance(Pole first, Pole second, double durationS) =>
        Apart(first, second, durationS) is < 1 and var apart ? Math.Max(apart, (1 - ModalAssurance.Macx(first.Shape, second.Shape)) / MacTolerance) : 1;

    private static double Apart(Pole first, Pole second, double durationS)
    {
        var halfWidth = Math.Min(Math.Abs(first.Lambda.Real), Math.Abs(second.Lambda.Real));
        var reach = FrequencyTolerance * first.Lambda.Imaginary + WidthTolerance * halfWidth + ErrorTolerance * Math.Sqrt((halfWidth + 1 / durationS) / durationS);
        var step = first.Lambda - second.Lambda;
        return Math.Sqrt(DampingWeight * DampingWeight * step.Real * step.Real + step.Imaginary * step.Imaginary) / reach;
    }

    private sealed record Pairing(PoleCluster Cluster, Pole Pole, double Cost);
}
