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

    private PoleCluster(Pole first) => Poles = [first];

    /// <summary>By rising order.</summary>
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

    /// <summary>Of the poles up to an order, the one that lies closest to all the others.</summary>
    public Pole Medoid(int highestOrder)
    {
        var members = Poles.FindAll(pole => pole.Order <= highestOrder);
        var (best, least) = (Poles[0], double.PositiveInfinity);
        foreach (var pole in members)
        {
            var sum = 0.0;
            foreach (var other in members)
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

    public static bool AreAlike(Pole first, Pole second, double durationS) => Distance(first, second, durationS) < 1;

    public void Mark(PoleVerdict verdict) => Poles.ForEach(pole => pole.Verdict = verdict);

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
    private static double Distance(Pole first, Pole second, double durationS)
    {
        var halfWidth = Math.Min(Math.Abs(first.Lambda.Real), Math.Abs(second.Lambda.Real));
        var reach = FrequencyTolerance * first.Lambda.Imaginary + WidthTolerance * halfWidth + ErrorTolerance * Math.Sqrt((halfWidth + 1 / durationS) / durationS);
        var step = first.Lambda - second.Lambda;
        if (Math.Abs(step.Imaginary) >= reach)
        {
            return 1;
        }
        var apart = Complex.Abs(new(DampingWeight * step.Real, step.Imaginary)) / reach;
        return Math.Max(apart, (1 - ModalAssurance.Macx(first.Shape, second.Shape)) / MacTolerance);
    }

    private sealed record Pairing(PoleCluster Cluster, Pole Pole, double Cost);
}
