namespace BridgeMonitor.Acquisition.Formats.Messages;

/// <param name="StampsLastSample">True if the sender stamped the last sample, and the block's start was worked back at the stated rate.</param>
internal sealed record RecordedMessage(SampleBlock Block, bool StampsLastSample)
{
    public int StampedIndex => StampsLastSample ? Block.Length - 1 : 0;

    public double StampS => Block.TimeAt(StampedIndex);
}

/// <summary>Joins recorded messages, which may be shuffled or doubled, into unbroken runs at the rate that their stamps show.</summary>
internal static class MessageRuns
{
    // OpenEEW's stated rate is 4% off. Stamps that imply more than this mean that messages are missing.
    private const double RateTolerance = 0.2;

    public static IEnumerable<SampleBlock> Join(IEnumerable<RecordedMessage> messages) => messages
        .GroupBy(message => (string.Join('\n', message.Block.Channels.Select(channel => $"{channel.Id}\t{channel.Quantity}")), message.Block.RateHz))
        .SelectMany(sender => Runs([.. sender.DistinctBy(message => message.StampS).OrderBy(message => message.StampS)]))
        .OrderBy(block => block.StartS);

    private static IEnumerable<SampleBlock> Runs(RecordedMessage[] messages)
    {
        var statedHz = messages[0].Block.RateHz;
        var ratesHz = messages.Zip(messages[1..], (a, b) => SamplesBetween(a, b) / (b.StampS - a.StampS))
            .Where(rateHz => Math.Abs(rateHz / statedHz - 1) < RateTolerance).Order().ToArray();
        var usualHz = ratesHz.Length > 0 ? ratesHz[ratesHz.Length / 2] : statedHz;
        for (int first = 0, next = 1; next <= messages.Length; next++)
        {
            if (next == messages.Length || !Follows(messages[next - 1], messages[next], usualHz))
            {
                yield return Fit(messages[first..next], usualHz);
                first = next;
            }
        }
    }

    private static int SamplesBetween(RecordedMessage a, RecordedMessage b) => a.Block.Length - a.StampedIndex + b.StampedIndex;

    private static bool Follows(RecordedMessage a, RecordedMessage b, double rateHz) =>
        Math.Abs((b.StampS - a.StampS) * rateHz - SamplesBetween(a, b)) < 0.5 * Math.Min(a.Block.Length, b.Block.Length);

    /// <summary>One block on the least-squares line through the stamps.</summary>
    private static SampleBlock Fit(RecordedMessage[] run, double usualHz)
    {
        var points = new (double Index, double TimeS)[run.Length];
        for (int message = 0, before = 0; message < run.Length; before += run[message++].Block.Length)
        {
            points[message] = (before + run[message].StampedIndex, run[message].StampS - run[0].StampS);
        }
        var (meanIndex, meanS) = (points.Average(point => point.Index), points.Average(point => point.TimeS));
        var rateHz = run.Length < 3 ? usualHz
            : points.Sum(point => Math.Pow(point.Index - meanIndex, 2)) / points.Sum(point => (point.Index - meanIndex) * (point.TimeS - meanS));
        return run[0].Block with
        {
            StartS = run[0].StampS + (rateHz > 0 ? meanS - meanIndex / rateHz : 0),
            RateHz = rateHz,
            Samples = [.. run[0].Block.Samples.Select((_, row) => run.SelectMany(message => message.Block.Samples[row]).ToArray())],
        };
    }
}
