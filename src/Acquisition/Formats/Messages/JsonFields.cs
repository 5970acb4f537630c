using System.Buffers;
using System.Globalization;
using System.Text.Json;
using csFastFloat;

namespace BridgeMonitor.Acquisition.Formats.Messages;

/// <summary>The keys that the JSON formats use, gathered in one pass over a message. Other keys are skipped.</summary>
internal sealed class JsonFields
{
    private readonly HashSet<string> seen = [];

    public string? Sensor { get; private set; }

    public double? TimeS { get; private set; }

    public double? RateHz { get; private set; }

    public string? Unit { get; private set; }

    public OrderedDictionary<string, double[]>? Channels { get; private set; }

    public string? DeviceId { get; private set; }

    public double? DeviceTimeS { get; private set; }

    public double? NominalRateHz { get; private set; }

    /// <summary>OpenEEW's x, y and z, from either of its forms.</summary>
    public OrderedDictionary<string, double[]> Axes { get; } = [];

    public static JsonFields Read(ReadOnlySpan<byte> json)
    {
        var fields = new JsonFields();
        try
        {
            var reader = new Utf8JsonReader(json);
            reader.Read();
            Expect(in reader, JsonTokenType.StartObject, "the message must be a JSON object");
            fields.ReadKeys(ref reader);
            // Reading on makes the reader object to anything after the closing brace.
            reader.Read();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new InputException($"the message is not valid JSON: {e.Message}");
        }
        return fields;
    }

    private void ReadKeys(ref Utf8JsonReader reader)
    {
        while (NextKey(ref reader) is { } key)
        {
            if (!seen.Add(key))
            {
                throw new InputException($"the key '{key[..Math.Min(key.Length, StreamLimits.NameLength)]}' comes twice");
            }
            if (reader.TokenType != JsonTokenType.Null)
            {
                ReadValue(key, ref reader);
            }
        }
    }

    private void ReadValue(string key, ref Utf8JsonReader reader)
    {
        switch (key)
        {
            case "sensor":
                Sensor = Text(in reader, key);
                break;
            case "time":
                TimeS = Time(in reader);
                break;
            case "rate":
                RateHz = Number(in reader, key);
                break;
            case "unit":
                Unit = Text(in reader, key);
                break;
            case "channels":
                Channels = ReadChannels(ref reader);
                break;
            case "device_id":
                DeviceId = Text(in reader, key);
                break;
            case "device_t":
                DeviceTimeS = Number(in reader, key);
                break;
            case "sr":
                NominalRateHz = Number(in reader, key);
                break;
            case "x" or "y" or "z" when reader.TokenType == JsonTokenType.StartArray:
                Axes[key] = ReadSamples(ref reader, key);
                break;
            case "traces":
                ReadTraces(ref reader);
                break;
            default:
                reader.Skip();
                break;
        }
    }

    // Some senders wrap the one object of traces in a list.
    private void ReadTraces(ref Utf8JsonReader reader)
    {
        var inList = reader.TokenType == JsonTokenType.StartArray && reader.Read();
        Expect(in reader, JsonTokenType.StartObject, "'traces' must be an object with the lists x, y and z");
        ReadKeys(ref reader);
        if (inList && reader.Read())
        {
            Expect(in reader, JsonTokenType.EndArray, "'traces' must hold one object");
        }
    }

    private static OrderedDictionary<string, double[]> ReadChannels(ref Utf8JsonReader reader)
    {
        Expect(in reader, JsonTokenType.StartObject, "'channels' must be an object, such as {\"z\": [0.01, 0.02]}");
        var channels = new OrderedDictionary<string, double[]>();
        while (NextKey(ref reader) is { } name)
        {
            if (channels.Count == StreamLimits.Channels)
            {
                throw new InputException($"the message has more than the limit of {StreamLimits.Channels} channels");
            }
            if (!channels.TryAdd(StreamLimits.CheckedName(name, "each key of 'channels'"), ReadSamples(ref reader, name)))
            {
                throw new InputException($"the channel '{name}' comes twice");
            }
        }
        return channels;
    }

    private static double[] ReadSamples(ref Utf8JsonReader reader, string channel)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return [Sample(in reader, channel)];
        }
        var buffer = ArrayPool<double>.Shared.Rent(1024);
        var count = 0;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (count == buffer.Length)
            {
                var larger = ArrayPool<double>.Shared.Rent(2 * count);
                buffer.CopyTo(larger, 0);
                ArrayPool<double>.Shared.Return(buffer);
                buffer = larger;
            }
            buffer[count++] = Sample(in reader, channel);
        }
        var samples = buffer[..count];
        ArrayPool<double>.Shared.Return(buffer);
        return samples;
    }

    private static double Sample(in Utf8JsonReader reader, string channel) => reader.TokenType switch
    {
        JsonTokenType.Number => StreamLimits.CheckedValue(FastDoubleParser.ParseDouble(reader.ValueSpan)),
        JsonTokenType.Null => double.NaN,
        _ => throw new InputException($"the channel '{channel}' must be a list of numbers, with null for a missing sample"),
    };

    private static double Time(in Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.String)
        {
            return Number(in reader, "time");
        }
        string[] withZone = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz"];
        return DateTimeOffset.TryParseExact(reader.GetString(), withZone, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? UtcTime.ToSeconds(time)
            : throw new InputException("'time' must be a number of Unix seconds, or a date with its zone such as 2026-01-01T00:00:00Z");
    }

    private static double Number(in Utf8JsonReader reader, string key) =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) ? number : throw new InputException($"'{key}' must be a number");

    private static string Text(in Utf8JsonReader reader, string key) =>
        reader.TokenType == JsonTokenType.String ? reader.GetString()! : throw new InputException($"'{key}' must be text in quotes");

    /// <summary>Moves to the value of the next key and gives the key, or null at the end of the object.</summary>
    private static string? NextKey(ref Utf8JsonReader reader)
    {
        if (!reader.Read() || reader.TokenType != JsonTokenType.PropertyName)
        {
            return null;
        }
        var key = reader.GetString();
        reader.Read();
        return key;
    }

    private static void Expect(in Utf8JsonReader reader, JsonTokenType token, string otherwise)
    {
        if (reader.TokenType != token)
        {
            throw new InputException(otherwise);
        }
    }
}
