using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Processing.Tests.Signals.Alignment;

/// <summary>Makes blocks of one known motion, as sensors and files would deliver them. Times count from <see cref="StartS"/>.</summary>
internal static class Feeds
{
    public const double StartS = 1767225600;
    public const double YearS = 365.25 * 86400;

    public static double Motion(double timeS) => Math.Sin(2 * Math.PI * 1.3 * timeS) + 0.5 * Math.Cos(2 * Math.PI * 3.71 * timeS);

    public static AlignmentOptions Options(double lengthS, double stepS) =>
        new() { Window = new() { Length = lengthS, Step = stepS }, Clock = new() { Synchronised = true } };

    public static SampleBlock Block(string sensor, double fromS, double seconds, double rateHz = 20) => new(
        [new($"{sensor}.z", Quantity.Acceleration) { Sensor = sensor }],
        StartS + fromS,
        rateHz,
        [[.. Enumerable.Range(0, (int)Math.Round(seconds * rateHz)).Select(i => Motion(fromS + i / rateHz))]]);

    public static SampleBlock File(string sensor, double fromS, double seconds, bool endsBatch = true) =>
        Block(sensor, fromS, seconds) with { File = new($"{sensor}-{fromS}.csv"), EndsFile = true, EndsBatch = endsBatch };

    public static SampleBlock Reading(string id, Quantity quantity, double timeS, double value) => new([new(id, quantity)], StartS + timeS, 0, [[value]]);

    public static SampleBlock Tick(double timeS) => new([], StartS + timeS, 0, []) { ArrivalS = StartS + timeS };

    public static IEnumerable<SampleBlock> InPackets(this SampleBlock block, int size) =>
        Enumerable.Range(0, (block.Length + size - 1) / size).Select(i => block.Slice(i * size, Math.Min(size, block.Length - i * size)));

    /// <summary>Packets of one second that arrive as they end, from a sensor whose clock is ahead by so much.</summary>
    public static IEnumerable<SampleBlock> Live(string sensor, double fromS, double seconds, double aheadS = 0) =>
        Block(sensor, fromS, seconds).InPackets(20).Select(packet => packet with { StartS = packet.StartS + aheadS, ArrivalS = packet.EndS + 0.05 });

    public static IEnumerable<SampleBlock> ArrivingAt(this IEnumerable<SampleBlock> blocks, double timeS) =>
        blocks.Select(block => block with { ArrivalS = StartS + timeS });

    public static IEnumerable<SampleBlock> ByArrival(params IEnumerable<SampleBlock>[] feeds) => feeds.SelectMany(feed => feed).OrderBy(block => block.ArrivalS);

    /// <summary>The largest difference from the true motion, away from the ends.</summary>
    public static double Error(SampleBlock data, int row = 0, int edge = 0) =>
        Enumerable.Range(edge, data.Length - 2 * edge).Max(i => Math.Abs(data.Samples[row][i] - Motion(data.StartS - StartS + i / data.RateHz)) is var e && double.IsNaN(e) ? 9 : e);
}
