namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>The channels of a recording that a pier's identification can use, over their longest stretch with no gap.</summary>
/// <param name="Sensors">The index of each response among the model's sensors.</param>
internal sealed record PierRecord(PierInput Kind, double[] Input, int[] Sensors, double[][] Responses, double RateHz)
{
    private const int LeastSamples = 500;
    private const int LeastSensors = 3;

    public static PierRecord From(SampleBlock data, PierChannels channels, Action<string> warn)
    {
        var file = data.File?.Name;
        double[]? Live(string? id) => id is not null && data.IndexOf(id) is >= 0 and var row && IsLive(data.Samples[row]) ? data.Samples[row] : null;
        var (kind, inputId) = Live(channels.Force) is null ? (PierInput.Ground, channels.Ground) : (PierInput.Force, channels.Force);
        var input = Live(inputId) ?? throw new InputException(file, (channels.Force ?? channels.Ground) is { } id
            ? $"the pier's input '{id}' is absent, constant or mostly gaps. The channels are {string.Join(", ", data.Channels.Select(c => c.Id))}"
            : "the pier has no measured input. Name one as model.channels.force or model.channels.ground, or give a second recording with --loaded and --added-mass");

        var sensors = channels.Responses.Index().Where(sensor => Live(sensor.Item) is not null).ToList();
        var missing = string.Join(", ", channels.Responses.Except(sensors.Select(sensor => sensor.Item)));
        if (sensors.Count < LeastSensors)
        {
            throw new InputException(file, $"the pier's sensors {missing} are absent, constant or mostly gaps; at least {LeastSensors} of the seven are needed");
        }
        if (missing.Length > 0)
        {
            warn($"the pier is identified without {missing}: absent, constant or mostly gaps");
        }
        RequireQuantity(data, inputId!, kind == PierInput.Force ? Quantity.Force : Quantity.Acceleration);
        sensors.ForEach(sensor => RequireQuantity(data, sensor.Item, Quantity.Acceleration));

        var responses = sensors.ConvertAll(sensor => Live(sensor.Item)!);
        var stretch = LongestStretch([input, .. responses]);
        var length = stretch.GetOffsetAndLength(data.Length).Length;
        if (length < LeastSamples)
        {
            throw new InputException(file, $"the pier needs at least {LeastSamples} samples with no gap in any of its channels; the longest stretch has {length}");
        }
        if (length < data.Length * 0.99)
        {
            warn($"the pier is identified on its longest stretch with no gap, {length / data.RateHz:F1} s of {data.Length / data.RateHz:F1} s");
        }
        return new(kind, input[stretch], [.. sensors.Select(sensor => sensor.Index)], [.. responses.Select(response => response[stretch])], data.RateHz);
    }

    /// <summary>At most this many samples, from the middle of the record.</summary>
    public PierRecord Middle(int count)
    {
        var first = Math.Max(0, (Input.Length - count) / 2);
        var stretch = first..Math.Min(Input.Length, first + count);
        return this with { Input = Input[stretch], Responses = [.. Responses.Select(response => response[stretch])] };
    }

    private static bool IsLive(double[] samples) =>
        samples.Count(double.IsFinite) > samples.Length / 2 && Array.Find(samples, double.IsFinite) is var first && samples.Any(x => double.IsFinite(x) && x != first);

    private static void RequireQuantity(SampleBlock data, string id, Quantity wanted)
    {
        if (data.Channels[data.IndexOf(id)].Quantity is var found && found != wanted && found != Quantity.Unknown)
        {
            throw new InputException(data.File?.Name, $"the pier takes channel '{id}' as {Json.Word(wanted)}, but its unit is one of {Json.Word(found)}");
        }
    }

    private static Range LongestStretch(double[][] channels)
    {
        var (first, bestFirst, bestEnd) = (0, 0, 0);
        for (var i = 0; i < channels[0].Length; i++)
        {
            foreach (var channel in channels)
            {
                first = double.IsFinite(channel[i]) ? first : i + 1;
            }
            (bestFirst, bestEnd) = i + 1 - first > bestEnd - bestFirst ? (first, i + 1) : (bestFirst, bestEnd);
        }
        return bestFirst..bestEnd;
    }
}
