namespace BridgeMonitor.Processing.Loads;

/// <summary>Takes results from the even grid back to the times at which the recording has its samples.</summary>
internal static class InputTimes
{
    // In samples: a stamp this near to the grid differs from it only by rounding.
    private const double Slack = 1e-3;

    /// <summary>One sample for each of the input's. Sensors with clocks of their own share no such times, so their results stay on the grid.</summary>
    public static SampleBlock Restore(SampleBlock results, IEnumerable<SampleBlock> input)
    {
        var blocks = input.Where(block => block.RateHz > 0 && block.Channels.Any(channel => channel.IsResponse)).ToList();
        if (!blocks.TrueForAll(block => block.Channels.SequenceEqual(blocks[0].Channels)))
        {
            return results;
        }
        double[] timesS =
        [
            .. blocks.SelectMany(block => Enumerable.Range(0, block.Length).Select(block.TimeAt))
                .Where(timeS => timeS > results.StartS - 1 / results.RateHz && timeS < results.EndS + 1 / results.RateHz)
                .Order()
                .Distinct(),
        ];
        var positions = Array.ConvertAll(timesS, timeS => Math.Clamp((timeS - results.StartS) * results.RateHz, 0, results.Length - 1));
        return results with { TimesS = timesS, Samples = [.. results.Samples.Select(row => Array.ConvertAll(positions, position => At(row, position)))] };
    }

    private static double At(double[] samples, double position)
    {
        var (nearest, before) = ((int)Math.Round(position), (int)position);
        var between = Math.Abs(position - nearest) > Slack ? double.Lerp(samples[before], samples[before + 1], position - before) : double.NaN;
        return double.IsFinite(between) ? between : samples[nearest];
    }
}
