using BridgeMonitor.Acquisition.Formats.Messages;

namespace BridgeMonitor.Acquisition.Formats.CpSens;

/// <summary>
/// Reads CP-SENS topics, <c>cpsens/DAQ/module/channel/physics/analysis/data</c>. Rate and unit come on a twin topic that ends in
/// <c>metadata</c>. Until that is seen, the rate is measured between two messages, so a topic's first waits for its second.
/// </summary>
/// <param name="save">Called whenever the state changes, since metadata may not be sent again after a restart.</param>
internal sealed class CpSensReader(MessageDefaults defaults, Action<string> warn, CpSensReader.State? saved = null, Action<CpSensReader.State>? save = null)
{
    private readonly State state = saved ?? new([], []);

    /// <summary>Both are keyed by the topic without its last level.</summary>
    public sealed record State(Dictionary<string, CpSensMetadata> Known, Dictionary<string, CpSensPacket> Waiting)
    {
        public const int Version = 1;
    }

    public bool HasWaitingMessages => state.Waiting.Count > 0;

    public static bool Fits(Message message) =>
        CpSensPacket.Fits(message.Payload.Span) || (IsMetadata(message.Topic) && CpSensMetadata.Fits(message.Payload.Span));

    public IReadOnlyList<SampleBlock> Read(Message message)
    {
        var stream = message.Topic[..Math.Max(0, message.Topic.LastIndexOf('/'))];
        var names = TopicNames.Of(stream);
        if (!state.Known.TryGetValue(stream, out var known) && !state.Waiting.ContainsKey(stream) && state.Known.Count + state.Waiting.Count >= StreamLimits.Channels)
        {
            throw new InputException($"the source has more than the limit of {StreamLimits.Channels} CP-SENS channels");
        }
        if (IsMetadata(message.Topic))
        {
            var metadata = CpSensMetadata.Read(message.Payload);
            return metadata == known ? [] : Learn(stream, names, metadata);
        }
        var packet = CpSensPacket.Read(message.Payload.Span);
        return known is null ? ReadWithoutMetadata(stream, names, packet) : [Block(names, known, packet)];
    }

    private List<SampleBlock> ReadWithoutMetadata(string stream, TopicNames names, CpSensPacket packet)
    {
        // Refuses a damaged packet now, while it can still be set aside.
        packet.Samples(sizeof(float));
        var earlier = state.Waiting.GetValueOrDefault(stream);
        if ((defaults.RateHz ?? (earlier is null ? null : packet.RateSince(earlier))) is not { } rateHz)
        {
            if (earlier is not null && earlier.Counter != packet.Counter)
            {
                warn($"{stream}: the message of {UtcTime.Format(earlier.TimeS)} is left out, since no metadata and no next message gave its rate");
            }
            state.Waiting[stream] = packet;
            save?.Invoke(state);
            return [];
        }
        var assumed = new CpSensMetadata(rateHz, defaults.Unit ?? (names.Physics == "acc" ? "m/s2" : null), sizeof(float));
        warn($"{stream}: no metadata has come, so the samples are taken as {assumed.Unit ?? "having no unit"} at {rateHz:0.###} Hz");
        return [.. Learn(stream, names, assumed), Block(names, assumed, packet)];
    }

    private List<SampleBlock> Learn(string stream, TopicNames names, CpSensMetadata metadata)
    {
        state.Known[stream] = metadata;
        state.Waiting.Remove(stream, out var waiting);
        save?.Invoke(state);
        return waiting is null ? [] : [Block(names, metadata, waiting)];
    }

    private static SampleBlock Block(TopicNames names, CpSensMetadata metadata, CpSensPacket packet)
    {
        var samples = packet.Samples(metadata.BytesPerSample);
        var quantity = Quantity.Unknown;
        if (metadata.Unit is not null)
        {
            var unit = StreamLimits.CheckedUnit(metadata.Unit, "Data.Unit");
            unit.ConvertToSi(samples);
            quantity = unit.Quantity;
        }
        return new([new Channel(names.Id, quantity) { Sensor = names.Module }], packet.TimeS, metadata.RateHz, [samples]);
    }

    private static bool IsMetadata(string topic) => topic.EndsWith("/metadata", StringComparison.Ordinal);

    private readonly record struct TopicNames(string Module, string Physics, string Id)
    {
        public static TopicNames Of(string stream)
        {
            if (stream.Split('/') is not [.., var module, var channel, var physics, var analysis])
            {
                throw new InputException("a CP-SENS topic must end in module/channel/physics/analysis/ and then data or metadata");
            }
            var id = analysis == "raw" ? $"{module}.{channel}" : $"{module}.{channel}-{physics}-{analysis}";
            return new(module, physics, StreamLimits.CheckedName(id, "the topic's module and channel"));
        }
    }
}
