namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>
/// Finds a sensor that was moved, turned or rescaled: its entry changes in the mode shapes while the other channels and the
/// frequencies keep theirs. It also tells which modes cannot be trusted once a channel is lost.
/// </summary>
internal sealed class ShapeWatch
{
    private const int ConfirmWindows = 12;
    private const double SmallestMisfit = 0.25;
    private const double ClearOfOthers = 3;

    /// <summary>A shape that scatters more than this while it is learned is no reference.</summary>
    private const double LargestScatter = 0.25;

    /// <summary>A channel near the nodes of all modes found has too little to compare.</summary>
    private const double SmallestEnergy = 0.1;

    public Dictionary<string, Reference> References { get; init; } = [];

    /// <summary>Rises with each window in which a channel is the odd one out, and falls with each in which it is not.</summary>
    public Dictionary<string, int> Suspicion { get; init; } = [];

    public HashSet<string> Faulty { get; init; } = [];

    public static string Cause(string channel) => $"sensor-fault/shape/{channel}";

    public void Learn(IEnumerable<TrackedMode> modes)
    {
        foreach (var (name, mode) in modes.Where(tracked => tracked.Mode.Shape.Count > 0))
        {
            References[name] = References.TryGetValue(name, out var known) && known.Count > 0 ? known.With(mode.Shape) : new Reference(new(mode.Shape), 1, 0);
        }
    }

    /// <summary>Drops the shapes of passing modes that the baseline did not keep.</summary>
    public void Keep(IReadOnlyCollection<string> modes)
    {
        foreach (var name in References.Keys.Except(modes).ToList())
        {
            References.Remove(name);
        }
    }

    /// <summary>True where a channel of the baseline is not among those given.</summary>
    public bool LacksChannel(IReadOnlyCollection<string> channels) =>
        channels.Count > 0 && References.Values.Any(reference => !reference.Shape.Keys.All(channels.Contains));

    /// <summary>False where the channels that saw most of a mode are gone, so that another pole may pass for it.</summary>
    public bool CanSee(string mode, IReadOnlyCollection<string> channels) =>
        !References.TryGetValue(mode, out var reference)
        || reference.Shape.Sum(entry => (channels.Contains(entry.Key) ? 2 : -1) * entry.Value * entry.Value) > 0;

    /// <param name="bridgeChanged">True while the frequencies have moved too, so that the structure may be what changed the shapes.</param>
    public List<Finding> Judge(double timeS, IReadOnlyList<TrackedMode> modes, bool bridgeChanged)
    {
        var pairs = modes
            .Where(tracked => References.GetValueOrDefault(tracked.Name) is { Count: >= 5, Scatter: < LargestScatter })
            .Select(tracked => (Now: tracked.Mode.Shape, Then: References[tracked.Name].Shape))
            .ToList();
        var channels = pairs.SelectMany(pair => pair.Now.Keys.Where(pair.Then.ContainsKey)).Distinct().ToList();
        var findings = new List<Finding>();
        if (channels.Count < 3 || pairs.Count < 2)
        {
            return findings;
        }
        var comparisons = channels.Select(channel => Compare(pairs, channel)).OfType<Comparison>().ToList();
        var odd = comparisons.Where(one => one.Misfit > Math.Max(SmallestMisfit, ClearOfOthers * one.OthersMisfit)).MinBy(one => one.OthersMisfit);
        foreach (var comparison in comparisons)
        {
            var channel = comparison.Channel;
            var step = comparison == odd ? (bridgeChanged ? 0 : 1) : Faulty.Contains(channel) && comparison.Misfit > SmallestMisfit / 2 ? 0 : -1;
            var suspicion = Suspicion[channel] = Math.Clamp(Suspicion.GetValueOrDefault(channel) + step, 0, ConfirmWindows);
            if (suspicion == ConfirmWindows && Faulty.Add(channel))
            {
                findings.Add(Fault(comparison, timeS));
            }
            else if (suspicion == 0 && Faulty.Remove(channel))
            {
                findings.Add(Finding.Over(Cause(channel), AlertKind.SensorFault, timeS));
            }
        }
        return findings;
    }

    private static Finding Fault(Comparison comparison, double timeS)
    {
        var rescaled = Math.Abs(comparison.Gain - 1) > 0.9 * comparison.Misfit;
        var what = rescaled ? $"reads {comparison.Gain:0.00} times what it did in the mode shapes" : "no longer fits the mode shapes";
        var message = $"Channel {comparison.Channel} {what}, while the other channels and the frequencies are unchanged. "
            + "Check its mounting, direction and scale; if it was moved on purpose, start a new baseline.";
        return new Finding(Cause(comparison.Channel), AlertKind.SensorFault, AlertSeverity.Warning, timeS, message) { Channel = comparison.Channel };
    }

    // Each shape is scaled to its reference without the channel in question, which is then free to disagree.
    private static Comparison? Compare(List<(IReadOnlyDictionary<string, double> Now, Dictionary<string, double> Then)> pairs, string channel)
    {
        double error = 0, product = 0, energy = 0;
        var othersMisfits = new List<double>();
        foreach (var (now, then) in pairs.Where(pair => pair.Now.ContainsKey(channel) && pair.Then.ContainsKey(channel)))
        {
            var (scale, misfit) = Align(now, then, without: channel);
            othersMisfits.Add(misfit);
            if (misfit < 2 * LargestScatter)
            {
                error += Math.Pow(scale * now[channel] - then[channel], 2);
                product += scale * now[channel] * then[channel];
                energy += then[channel] * then[channel];
            }
        }
        return energy < SmallestEnergy ? null : new Comparison(channel, product / energy, Math.Sqrt(error / energy), othersMisfits.Average());
    }

    /// <summary>The factor that brings a shape nearest to a reference, and the sine of the angle between them.</summary>
    private static (double Scale, double Misfit) Align(IReadOnlyDictionary<string, double> shape, Dictionary<string, double> reference, string? without)
    {
        double product = 0, own = 0, theirs = 0;
        foreach (var (channel, value) in shape)
        {
            if (channel != without && reference.TryGetValue(channel, out var known))
            {
                product += value * known;
                own += value * value;
                theirs += known * known;
            }
        }
        return own * theirs > 0 ? (product / own, Math.Sqrt(Math.Max(0, 1 - product * product / (own * theirs)))) : (0, 1);
    }

    private sealed record Comparison(string Channel, double Gain, double Misfit, double OthersMisfit);

    /// <summary>A mode's mean shape over the baseline.</summary>
    internal sealed record Reference(Dictionary<string, double> Shape, int Count, double Scatter)
    {
        // A shape that disagrees costs the reference a vote, so that a bad first window is soon replaced.
        public Reference With(IReadOnlyDictionary<string, double> shape)
        {
            var (scale, misfit) = Align(shape, Shape, without: null);
            if (misfit > 2 * LargestScatter)
            {
                return this with { Count = Count - 1 };
            }
            var mean = new Dictionary<string, double>(Shape);
            foreach (var (channel, value) in shape)
            {
                var known = mean.GetValueOrDefault(channel, scale * value);
                mean[channel] = Math.Round(known + (scale * value - known) / (Count + 1), 6);
            }
            return new Reference(mean, Count + 1, Scatter + (misfit - Scatter) / (Count + 1));
        }
    }
}
