namespace BridgeMonitor.Acquisition.Formats.Messages;

internal enum MessageFormat
{
    /// <summary>Told from each message's topic and content.</summary>
    Auto,
    Json,
    Openeew,
    Cpsens,
    Number,
}

/// <summary>One message, free of the transport that brought it.</summary>
/// <param name="ArrivalS">When it reached the gateway; null for a recorded message.</param>
internal readonly record struct Message(string Topic, ReadOnlyMemory<byte> Payload, double? ArrivalS = null)
{
    /// <summary>True for the broker's stored copy of an earlier message, whose age is unknown.</summary>
    public bool IsRetained { get; init; }
}

/// <summary>What the settings say where a message is silent.</summary>
internal sealed record MessageDefaults(MessageFormat Format = MessageFormat.Auto, string? Unit = null, double? RateHz = null, string? Channel = null);
