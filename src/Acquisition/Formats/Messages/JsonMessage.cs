namespace BridgeMonitor.Acquisition.Formats.Messages;

/// <summary>The monitor's own JSON message and OpenEEW's two forms, which are told apart by their keys.</summary>
internal static class JsonMessage
{
    public static SampleBlock Read(Message message, MessageDefaults defaults)
    {
        var fields = JsonFields.Read(message.Payload.Span);
        var looksLikeOpenEew = fields.Channels is null && fields.Sensor is null && fields.Axes.Count > 0 && fields.NominalRateHz is not null;
        return defaults.Format == MessageFormat.Openeew || looksLikeOpenEew ? OpenEew(fields, message, defaults) : Own(fields, defaults);
    }

    private static SampleBlock Own(JsonFields fields, MessageDefaults defaults)
    {
        var sensor = StreamLimits.CheckedName(fields.Sensor, "'sensor'");
        var unit = StreamLimits.CheckedUnit(fields.Unit ?? defaults.Unit, "'unit'");
        var block = Block(sensor, fields.Channels ?? throw new InputException("'channels' is missing"), unit);
        var rateHz = fields.RateHz ?? defaults.RateHz;
        return block with
        {
            StartS = StreamLimits.CheckedTime(fields.TimeS, "'time'"),
            RateHz = block.Length == 1 && rateHz is (null or 0) ? 0 : StreamLimits.CheckedRate(rateHz, "'rate'"),
        };
    }

    // OpenEEW sends gal, and stamps the last sample. Its older firmware sends no stamp at all.
    private static SampleBlock OpenEew(JsonFields fields, Message message, MessageDefaults defaults)
    {
        var device = StreamLimits.CheckedName(fields.DeviceId ?? message.Topic.Split('/')[^1], "'device_id'");
        var block = Block(device, fields.Axes, StreamLimits.CheckedUnit("gal", "the unit"));
        var rateHz = StreamLimits.CheckedRate(fields.NominalRateHz ?? defaults.RateHz, "'sr'");
        return block with
        {
            StartS = StreamLimits.CheckedTime(fields.DeviceTimeS ?? message.ArrivalS, "'device_t'") - (block.Length - 1) / rateHz,
            RateHz = rateHz,
            TimeQuality = fields.DeviceTimeS is null ? TimeQuality.Approximate : TimeQuality.Stamped,
        };
    }

    private static SampleBlock Block(string sensor, OrderedDictionary<string, double[]> series, Unit unit)
    {
        if (series.Values.All(samples => samples.Length == 0))
        {
            throw new InputException("the message holds no samples");
        }
        var (firstName, first) = series.GetAt(0);
        foreach (var (name, samples) in series)
        {
            if (samples.Length != first.Length)
            {
                throw new InputException($"the channel '{name}' has {samples.Length} samples but '{firstName}' has {first.Length}; all must have as many");
            }
            unit.ConvertToSi(samples);
        }
        return new([.. series.Keys.Select(name => new Channel($"{sensor}.{name}", unit.Quantity) { Sensor = sensor })], 0, 0, [.. series.Values]);
    }
}
