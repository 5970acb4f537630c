using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Applies the <c>sensors</c> section to blocks: sign and scale in the sensor's own axes, then orientation, then replacement.</summary>
internal sealed class SensorMap(IReadOnlyList<SensorSettings> entries)
{
    private static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>True if an id from the settings means this channel or its sensor.</summary>
    public static bool Names(string id, string channelId) =>
        channelId.StartsWith(id, StringComparison.Ordinal) && (channelId.Length == id.Length || channelId[id.Length] == '.');

    public bool Knows(Channel channel) => entries.Any(entry => Names(entry.Id, channel.Id) || Names(entry.Replaces ?? entry.Id, channel.Id));

    /// <summary>The block in the bridge's axes and names, cut in two wherever an entry starts to apply.</summary>
    public IEnumerable<SampleBlock> Apply(SampleBlock block, Action<string> warn)
    {
        if (entries.Count == 0 || !block.Channels.Any(Knows))
        {
            yield return block;
            yield break;
        }
        foreach (var fromS in entries.Select(FromS).Order())
        {
            var cut = block.CountBefore(fromS);
            if (cut > 0 && cut < block.Length)
            {
                yield return Map(block.Slice(0, cut), warn);
                block = block.Slice(cut, block.Length - cut);
            }
        }
        yield return Map(block, warn);
    }

    private static double FromS(SensorSettings entry) => entry.From is { } from ? UtcTime.ToSeconds(from) : double.NegativeInfinity;

    private SampleBlock Map(SampleBlock block, Action<string> warn)
    {
        var started = entries.Where(entry => block.CountBefore(FromS(entry)) == 0).OrderBy(FromS).ToList();
        var current = started.GroupBy(entry => entry.Id).Select(sameId => sameId.Last()).ToList();
        block = block with { Channels = [.. block.Channels], Samples = [.. block.Samples] };
        block = current.Aggregate(block, Calibrate);
        foreach (var entry in current.Where(entry => entry.Orientation.Count > 0 || entry.Rotation != 0))
        {
            Orient(block, entry, warn);
        }
        var names = block.Channels.Select(channel => NameOf(channel.Id, started, warn)).ToList();
        var kept = Enumerable.Range(0, names.Count).Where(row => names[row] is not null).ToList();
        return block with
        {
            Channels = [.. kept.Select(row => block.Channels[row] with { Id = names[row]! })],
            Samples = [.. kept.Select(row => block.Samples[row])],
        };
    }

    private static SampleBlock Calibrate(SampleBlock block, SensorSettings entry)
    {
        var channels = block.Channels.ToArray();
        for (var row = 0; row < channels.Length; row++)
        {
            // A sensor's sign and scale are those of its motion, not of its thermometer or battery.
            var channel = channels[row];
            if (entry.Sign * entry.Scale != 1 && (channel.Id == entry.Id || (Names(entry.Id, channel.Id) && channel.IsFast)))
            {
                block.Samples[row] = Scaled(block.Samples[row], entry.Sign * entry.Scale);
                channels[row] = channel with { FullScale = channel.FullScale * entry.Scale };
            }
        }
        return block with { Channels = channels };
    }

    private static void Orient(SampleBlock block, SensorSettings entry, Action<string> warn)
    {
        var rows = Array.ConvertAll(Axes, axis => block.IndexOf($"{entry.Id}.{axis}"));
        if (rows.Contains(-1))
        {
            if (block.Channels.Any(channel => channel.IsFast && Names(entry.Id, channel.Id)))
            {
                warn($"sensors: orientation and rotation of '{entry.Id}' are not applied, as they need its x, y and z in one message or file. Use sign.");
            }
            return;
        }
        var turned = (entry.Orientation.Count > 0 ? entry.Orientation : Axes)
            .Select(axis => Scaled(block.Samples[rows[char.ToLowerInvariant(axis[^1]) - 'x']], axis[0] == '-' ? -1 : 1))
            .ToArray();
        if (entry.Rotation != 0)
        {
            var (sin, cos) = double.SinCosPi(entry.Rotation / 180);
            var (x, y) = (turned[0], turned[1]);
            (turned[0], turned[1]) = (Scaled(x, cos), Scaled(y, cos));
            Simd.AddScaled(turned[0], -sin, y);
            Simd.AddScaled(turned[1], sin, x);
        }
        for (var axis = 0; axis < rows.Length; axis++)
        {
            block.Samples[rows[axis]] = turned[axis];
        }
    }

    /// <summary>Null for a channel that has been replaced, or whose turn has not come.</summary>
    private string? NameOf(string channelId, List<SensorSettings> started, Action<string> warn)
    {
        bool Renames(SensorSettings entry) => entry.Replaces is not null && Names(entry.Id, channelId);
        var own = started.FindLast(Renames);
        if (own is null && entries.Where(Renames).MinBy(FromS) is { } coming)
        {
            warn($"sensors: '{coming.Id}' is left out before {UtcTime.Format(FromS(coming))}, when it replaces '{coming.Replaces}'.");
            return null;
        }
        var name = own is null ? channelId : own.Replaces + channelId[own.Id.Length..];
        if (started.FindLast(entry => entry.Replaces is { } old && Names(old, name)) is not { } holder || ReferenceEquals(holder, own))
        {
            return name;
        }
        warn($"sensors: '{own?.Id ?? holder.Replaces}' is left out, as '{holder.Id}' replaces it " + (holder.From is null
            ? "at all times. To keep its earlier data, give that entry the time of the change as from."
            : $"from {UtcTime.Format(FromS(holder))}."));
        return null;
    }

    private static double[] Scaled(double[] samples, double factor)
    {
        double[] scaled = [.. samples];
        Simd.Scale(scaled, factor);
        return scaled;
    }
}
