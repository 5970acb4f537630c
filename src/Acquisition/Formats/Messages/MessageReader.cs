using System.Text;
using BridgeMonitor.Acquisition.Formats.CpSens;

namespace BridgeMonitor.Acquisition.Formats.Messages;

/// <summary>Turns one source's messages into blocks, in whichever format each comes.</summary>
internal sealed class MessageReader(MessageDefaults defaults, CpSensReader cpSens)
{
    /// <summary>The blocks that a message yields, which may be none. Throws <see cref="InputException"/> with the cause if it is unreadable.</summary>
    public IReadOnlyList<SampleBlock> Read(Message message)
    {
        if (message.Payload.Length > StreamLimits.MessageBytes)
        {
            throw new InputException($"the message has {message.Payload.Length} bytes, above the limit of {StreamLimits.MessageBytes}; send shorter ones");
        }
        if (message.Payload.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            message = message with { Payload = message.Payload[Encoding.UTF8.Preamble.Length..] };
        }
        IReadOnlyList<SampleBlock> blocks = FormatOf(message) switch
        {
            MessageFormat.Cpsens => cpSens.Read(message),
            // A retained reading may be days old, and nothing in it says so.
            MessageFormat.Number => message.IsRetained ? [] : [NumberMessage.Read(message, defaults)],
            _ => [JsonMessage.Read(message, defaults)],
        };
        return [.. blocks.Select(block => block with { ArrivalS = message.ArrivalS })];
    }

    private MessageFormat FormatOf(Message message) => defaults.Format != MessageFormat.Auto ? defaults.Format
        : CpSensReader.Fits(message) ? MessageFormat.Cpsens
        : NumberMessage.Fits(message.Payload.Span) ? MessageFormat.Number
        : MessageFormat.Json;
}
