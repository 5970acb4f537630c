using System.ComponentModel;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Processing.Signals;
using BridgeMonitor.Processing.Signals.Spectra;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record ChannelEnvelope(
    string Id,
    string Unit,
    [property: Description("The least sample of each step; null in a gap.")] float?[] Min,
    [property: Description("The greatest sample of each step; null in a gap.")] float?[] Max);

internal sealed record SignalReply(DateTime? Start, double StepS, IReadOnlyList<ChannelEnvelope> Channels)
{
    public static SignalReply Of(SampleBlock? block, int points)
    {
        QueryValues.Count("points", points);
        if (block is not { Length: > 0, RateHz: > 0 })
        {
            return new(null, 0, []);
        }
        var stride = (block.Length + points - 1) / points;
        return new(UtcTime.ToDate(block.StartS), stride / block.RateHz, [.. block.Channels.Select((channel, row) =>
        {
            var (min, max) = Envelope.Of(block.Samples[row], stride);
            return new ChannelEnvelope(channel.Id, Units.Symbol(channel.Quantity), Drawn.Values(min), Drawn.Values(max));
        })]);
    }
}

internal sealed record ChannelDensity(string Id, string Unit, [property: Description("Squared units per hertz. Entry k is at k times step_hz.")] float?[] Density);

internal sealed record SpectraReply(double StepHz, IReadOnlyList<ChannelDensity> Channels);

internal static class SignalRoutes
{
    private const string ChannelHelp = "Only these channels; repeat it for each. One that has no samples now is left out.";
    private const int LongestSegment = 2048;
    private const int FewestSegments = 4;

    public static SignalReply Signal(
        Gateway gateway,
        [Description(ChannelHelp)] string[]? channel,
        [Description(QueryValues.PointsHelp)] int points = 1000,
        [Description("The most channels to give.")] int limit = 1000)
    {
        QueryValues.Count("limit", limit);
        var block = Latest(gateway, channel);
        return SignalReply.Of(block?.Select(block.Channels.Take(limit).Select(one => one.Id)), points);
    }

    public static SpectraReply Spectra(Gateway gateway, [Description(ChannelHelp)] string[]? channel)
    {
        if (Latest(gateway, channel) is not { Length: > 0, RateHz: > 0 } block)
        {
            return new(0, []);
        }
        var length = Math.Min(LongestSegment, Welch.SegmentLengthFor(block.Length, FewestSegments));
        return new(block.RateHz / length, [.. block.Channels.Select((one, row) => new ChannelDensity(
            one.Id,
            Units.Symbol(one.Quantity),
            Welch.Power(block.Samples[row], block.RateHz, length) is { Segments: > 0 } spectrum ? Drawn.Values(spectrum.Density) : []))]);
    }

    private static SampleBlock? Latest(Gateway gateway, string[]? ids) =>
        gateway.Context.Signal.Snapshot()?.Where(channel => channel.IsFast && (ids is null or [] || ids.Contains(channel.Id)));
}
