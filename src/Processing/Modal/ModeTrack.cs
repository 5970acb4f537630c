namespace BridgeMonitor.Processing.Modal;

internal sealed record Sighting(double TimeS, double FrequencyHz);

/// <summary>What is remembered of one mode.</summary>
/// <param name="Name">Null until a second window has confirmed it.</param>
/// <param name="Sightings">The latest by time and the last to arrive, in order of arrival.</param>
/// <param name="Shape">A running mean, which keeps the channels that are down.</param>
/// <param name="Seen">In how many windows it was found.</param>
/// <param name="Missed">How many windows have passed since.</param>
internal sealed record ModeTrack(string? Name, IReadOnlyList<Sighting> Sightings, IReadOnlyDictionary<string, double> Shape, int Seen, int Missed)
{
    // The median of this many sightings is not moved by one wrong match.
    private const int Nearest = 5;
    private const double ShapeMemory = 8;

    // A mode whose shape is unchanged may move this far, and one whose frequency is unchanged may fall to this MAC.
    private const double ReachWithShape = 0.25;
    private const double LeastMac = 0.5;

    // Without shapes the reach is shorter, and grows to a whole season's swing over a day without sightings.
    private const double ReachWithoutShape = 0.12;
    private const double SeasonalReach = 0.2;
    private const double DayS = 86400;

    public static ModeTrack Unseen { get; } = new(null, [], new Dictionary<string, double>(), 0, 0);

    /// <summary>Below 1 where the mode could be this one.</summary>
    public double Distance(double timeS, Mode mode, bool shapesReliable)
    {
        var nearest = Sightings.OrderBy(sighting => Math.Abs(sighting.TimeS - timeS)).Take(Nearest).ToList();
        var awayS = Math.Abs(nearest[0].TimeS - timeS);
        nearest.Sort((first, second) => first.FrequencyHz.CompareTo(second.FrequencyHz));
        var expectedHz = (nearest[nearest.Count / 2].FrequencyHz + nearest[(nearest.Count - 1) / 2].FrequencyHz) / 2;
        var shift = Math.Abs(Math.Log(mode.FrequencyHz / expectedHz));
        return shapesReliable && ModalAssurance.Mac(Shape, mode.Shape) is { } mac
            ? shift / ReachWithShape + (1 - mac) / (1 - LeastMac)
            : shift / double.Lerp(ReachWithoutShape, SeasonalReach, Math.Min(1, awayS / DayS));
    }

    /// <summary>The track after a sighting. A window that is fed again changes nothing.</summary>
    public ModeTrack With(double timeS, Mode mode, bool shapesReliable)
    {
        if (Sightings.Any(sighting => sighting.TimeS == timeS))
        {
            return this with { Missed = 0 };
        }
        List<Sighting> sightings = [.. Sightings, new(timeS, mode.FrequencyHz)];
        if (sightings.Count > 2 * Nearest)
        {
            sightings.Remove(sightings.First(old => sightings.Count(other => other.TimeS > old.TimeS) >= Nearest));
        }
        return new(Name, sightings, shapesReliable ? Blended(mode.Shape) : Shape, Seen + 1, 0);
    }

    private Dictionary<string, double> Blended(IReadOnlyDictionary<string, double> shape)
    {
        var (cross, knownSquares, newSquares) = (0.0, 0.0, 0.0);
        foreach (var (channel, value) in shape)
        {
            if (Shape.TryGetValue(channel, out var known))
            {
                cross += known * value;
                knownSquares += known * known;
                newSquares += value * value;
            }
        }
        var scale = knownSquares * newSquares > 0 ? Math.CopySign(Math.Sqrt(knownSquares / newSquares), cross) : 1;
        var blended = new Dictionary<string, double>(Shape);
        foreach (var (channel, value) in shape)
        {
            blended[channel] = double.Lerp(Shape.GetValueOrDefault(channel, scale * value), scale * value, 1 / Math.Min(ShapeMemory, Seen + 1));
        }
        return blended;
    }
}
