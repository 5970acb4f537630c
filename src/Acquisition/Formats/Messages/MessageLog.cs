using System.Text;
using System.Text.Json;
using BridgeMonitor.Acquisition.Formats.CpSens;

namespace BridgeMonitor.Acquisition.Formats.Messages;

/// <summary>
/// A file of recorded messages, one to a line: JSON messages as sent, or a recorder's wrapper with the topic in <c>origin</c>
/// and the bytes in <c>payload</c>.
/// </summary>
internal static class MessageLog
{
    private const int SamplesPerBatch = 1 << 21;

    public static bool Fits(ReadOnlySpan<byte> head) =>
        (head.StartsWith(Encoding.UTF8.Preamble) ? head[Encoding.UTF8.Preamble.Length..] : head).TrimStart(" \t\r\n"u8).StartsWith("{\""u8);

    /// <summary>Each sensor's samples in time order, at their measured rate.</summary>
    public static IEnumerable<SampleBlock> Read(Stream stream, string name, Action<string> warn)
    {
        var origin = new FileOrigin(name);
        var batch = new List<RecordedMessage>();
        var samples = 0L;
        foreach (var message in Messages(stream, name, text => warn($"{name}: {text}")).Append(null))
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

    private static IEnumerable<RecordedMessage?> Messages(Stream stream, string name, Action<string> warn)
    {
        var cpSens = new CpSensReader(new MessageDefaults(), warn);
        var reader = new MessageReader(new MessageDefaults(), cpSens);
        var number = 0L;
        foreach (var (line, isEnded) in Lines(stream, name))
        {
            number++;
            IReadOnlyList<SampleBlock> blocks = [];
            try
            {
                blocks = line.AsSpan().ContainsAnyExcept(" \t\r"u8) && Unwrap(line, warn) is { } message ? reader.Read(message) : [];
            }
            catch (InputException e) when (!isEnded && number > 1)
            {
                warn($"the last line, {number}, is cut short and left out: {e.Message}");
            }
            catch (InputException e)
            {
                throw new InputException(name, number, e.Message);
            }
            foreach (var block in blocks)
            {
                yield return new(block, StampsLastSample: line.AsSpan().IndexOf("\"device_t\""u8) >= 0);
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

    private static IEnumerable<(byte[] Line, bool IsEnded)> Lines(Stream stream, string name)
    {
        using var line = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            var start = 0;
            for (int end; (end = Array.IndexOf(buffer, (byte)'\n', start, count - start)) >= 0; start = end + 1)
            {
                line.Write(buffer, start, end - start);
                yield return (line.ToArray(), true);
                line.SetLength(0);
            }
            line.Write(buffer, start, count - start);
            if (line.Length > StreamLimits.MessageBytes)
            {
                throw new InputException(name, $"a line is longer than the limit of {StreamLimits.MessageBytes} bytes; write one message to a line");
            }
        }
        yield return (line.ToArray(), false);
    }
}
