using System.Globalization;

namespace BridgeMonitor.Acquisition.Formats.Messages;

/// <summary>A lone reading such as <c>12.5</c>, named by its topic and stamped as it arrives.</summary>
internal static class NumberMessage
{
    public static bool Fits(ReadOnlySpan<byte> payload) => Parse(payload) is not null;

    public static SampleBlock Read(Message message, MessageDefaults defaults)
    {
        var value = Parse(message.Payload.Span) ?? throw new InputException("the message must be one number with a decimal point, such as 12.5");
        var levels = message.Topic.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var id = StreamLimits.CheckedName(defaults.Channel ?? string.Join('.', levels.TakeLast(2)), "the end of the topic");

        // Under a wildcard, a battery level or a signal strength must not pass for a temperature.
        var isTemperature = defaults.Format == MessageFormat.Number || id.Contains("temp", StringComparison.OrdinalIgnoreCase);
        var unitText = defaults.Unit ?? (isTemperature ? "degC" : null)
            ?? throw new InputException("a plain number has no unit; give its topic a source of its own with format: number");
        var unit = StreamLimits.CheckedUnit(unitText, "the unit");
        double[] samples = [StreamLimits.CheckedValue(value)];
        unit.ConvertToSi(samples);
        return new([new Channel(id, unit.Quantity) { Sensor = id }], StreamLimits.CheckedTime(message.ArrivalS, "the time of arrival"), 0, [samples])
        {
            TimeQuality = TimeQuality.Approximate,
        };
    }

    private static double? Parse(ReadOnlySpan<byte> payload) =>
        double.TryParse(payload, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
}
