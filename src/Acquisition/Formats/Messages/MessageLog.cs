using System.Buffers.Text;
using System.Text;
using System.Text.Json;
using BridgeMonitor.Acquisition.Formats.CpSens;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Messages;

/// <summary>
/// A file of recorded messages, one to a line: JSON messages as sent, or a recorder's wrapper with the topic in <c>origin</c>
/// and the bytes in <c>payload</c>.
/// </summary>
internal static class MessageLog
{
    private const int SamplesPerBatch = 1 << 21;
    private const double LargestDelayS = 60;

    /// <summary>True for the first line of any JSON, so that none is ever read as a table.</summary>
    public static bool Begins(string line) => line.Replace(" ", "") is "{" or "[" or ['{', '"', ..] or ['[', '{' or '[', ..];

    /// <summary>Each sensor's samples in time order, at their measured rate.</summary>
    public static IEnumerable<SampleBlock> Read(InputFile file, Action<string> warn)
    {
        var origin = new FileOrigin(file.Name);
        var batch = new List<RecordedMessage>();
        var samples = 0L;
        foreach (var message in Messages(file, text => warn($"{file.Name}: {text}")).Append(null))
        {
            if (message is not null)
            {
                batch.Add(message);
                samples += 32 + message.Block.Length * message.Block.Channels.Count;
            }
            if (message is null || samples > SamplesPerBatch)
            {
                foreach (var block in MessageRuns.Join(batch))
                {
                    yield return block with { File = origin };
                }
                batch.Clear();
                samples = 0;
            }
        }
    }

    private static IEnumerable<RecordedMessage?> Messages(InputFile file, Action<string> warn)
    {
        var cpSens = new CpSensReader(new MessageDefaults(), warn);
        var reader = new MessageReader(new MessageDefaults(), cpSens);
        using var lines = new LineReader(file);
        while (lines.Read())
        {
            var line = lines.Line.ToArray();
            IReadOnlyList<SampleBlock> blocks = [];
            try
            {
                blocks = line.AsSpan().ContainsAnyExcept(" \t\r"u8) && Unwrap(line, warn) is { } sent ? reader.Read(sent) : [];
            }
            catch (InputException e) when (!lines.IsComplete && lines.Number > 1)
            {
                warn($"the last line, {lines.Number}, is cut short and left out: {e.Message}");
            }
            catch (InputException e)
            {
                throw lines.Number == 1 && lines.Line.Trim(" \t"u8) is not [(byte)'{', .., (byte)'}']
                    ? new UnknownFormatException(file.Name, "is JSON, but not a log of messages, which has one whole message on each line")
                    : lines.Error(e.Message);
            }
            foreach (var block in blocks)
            {
                var message = new RecordedMessage(block, StampsLastSample: line.AsSpan().IndexOf("\"device_t\""u8) >= 0);
                if (lines.Number == 1)
                {
                    CheckClock(line, message, warn);
                }
                yield return message;
            }
        }
        if (cpSens.HasWaitingMessages)
        {
            warn("a CP-SENS channel with one message and no metadata is left out, since its rate is unknown");
        }
    }

    private static Message? Unwrap(byte[] line, Action<string> warn)
    {
        if (line.AsSpan().IndexOf("\"payload\""u8) < 0)
        {
            return new Message("", line);
        }
        try
        {
            using var document = JsonDocument.Parse(line);
            var wrapper = document.RootElement;
            var content = wrapper.GetProperty("payload");
            var payload = content.ValueKind == JsonValueKind.Array
                ? content.EnumerateArray().Select(part => part.GetByte()).ToArray()
                : Encoding.UTF8.GetBytes(content.ValueKind == JsonValueKind.String ? content.GetString()! : content.GetRawText());
            var topic = (wrapper.TryGetProperty("origin", out var key) || wrapper.TryGetProperty("topic", out key) ? key.GetString() : null) ?? "";
            if (topic.Contains('/') || !CpSensMetadata.Fits(payload))
            {
                return new Message(topic, payload);
            }
            var metadata = CpSensMetadata.Read(payload);
            warn($"CP-SENS metadata ({metadata.RateHz} Hz, {metadata.Unit}) was recorded without its topic, so it describes no channel");
            return null;
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException("a recorded message must be JSON with its topic in 'origin' or 'topic' and its bytes in 'payload'");
        }
    }

    /// <summary>OpenEEW's archive notes when each message reached its server.</summary>
    private static void CheckClock(byte[] line, RecordedMessage message, Action<string> warn)
    {
        var key = "\"cloud_t\":"u8;
        var at = line.AsSpan().IndexOf(key);
        if (at >= 0 && Utf8Parser.TryParse(line.AsSpan(at + key.Length).TrimStart((byte)' '), out double arrivalS, out _)
            && Math.Abs(arrivalS - message.StampS) > LargestDelayS)
        {
            warn($"the clock of {message.Block.Channels[0].Sensor} is {Math.Abs(arrivalS - message.StampS):F0} s {(arrivalS > message.StampS ? "behind" : "ahead of")} "
                + "the time at which its first message arrived. The device's own times are used");
        }
    }
}
