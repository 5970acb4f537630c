using System.Buffers;
using BridgeMonitor.Acquisition.Formats.CpSens;
using BridgeMonitor.Acquisition.Formats.Messages;
using BridgeMonitor.Core.Mqtt;
using MQTTnet;
using MQTTnet.Protocol;

namespace BridgeMonitor.Acquisition.Sources.Mqtt;

/// <summary>
/// Subscribes at QoS 1 in a persistent session, and acknowledges a message only once its samples are on disk.
/// Whatever is unacknowledged when the monitor or the connection dies, the broker sends again.
/// </summary>
internal sealed class MqttSource(MqttSourceSettings settings, SourceContext context)
    : ReconnectingSource($"{settings.Broker.Address}/{settings.Topic}", context)
{
    private const uint SessionExpiryS = 30 * 24 * 3600;
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly string clientId = settings.ClientId ?? BrokerConnection.ClientId(context.Site, settings.Topic, Json.Word(settings.Format));

    protected override async Task DeliverAsync(ISampleSink sink, CancellationToken stop)
    {
        // A client serves one connection only, so that no acknowledgement can stray into the next.
        using var client = new MqttClientFactory().CreateMqttClient();
        var acknowledgements = new Acknowledgements();
        var reader = CreateReader();
        client.ApplicationMessageReceivedAsync += delivery => acknowledgements.AddAsync(delivery, () => StoreAsync(delivery.ApplicationMessage, reader, sink, stop));
        client.DisconnectedAsync += end =>
        {
            acknowledgements.Fail(new IOException(end.Reason == MqttClientDisconnectReason.SessionTakenOver
                ? "another client took over the session; give each monitor its own site or client_id"
                : "the connection to the broker was lost"));
            return Task.CompletedTask;
        };

        await client.ConnectOrThrowAsync(Options(), stop);
        var acknowledging = acknowledgements.SendAsync();
        try
        {
            await SubscribeAsync(client, stop);
            MarkOpen();
            await acknowledging.WaitAsync(stop);
        }
        finally
        {
            // What is already on its way to disk is still acknowledged, which spares the next start some duplicates.
            acknowledgements.Close();
            using var patience = new CancellationTokenSource(Farewell);
            await acknowledging.WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await client.DisconnectAsync(cancellationToken: patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private MqttClientOptionsBuilder Options()
    {
        var options = settings.Broker.Options(clientId).WithCleanSession(false);
        return settings.Version == 5 ? options.WithSessionExpiryInterval(SessionExpiryS).WithReceiveMaximum((ushort)settings.MaxInFlight) : options;
    }

    private MessageReader CreateReader()
    {
        var defaults = new MessageDefaults(settings.Format, settings.Unit, settings.Rate, settings.Channel);
        var key = $"cpsens/{clientId}";
        var saved = Context.State.Load<CpSensReader.State>(key, CpSensReader.State.Version);
        return new(defaults, new CpSensReader(defaults, Warn, saved, state => Context.State.Save(key, CpSensReader.State.Version, state)));
    }

    private async Task SubscribeAsync(IMqttClient client, CancellationToken stop)
    {
        var answer = await client.SubscribeAsync(settings.Topic, MqttQualityOfServiceLevel.AtLeastOnce, stop);
        var granted = answer.Items.Single().ResultCode;
        if (granted > MqttClientSubscribeResultCode.GrantedQoS2)
        {
            throw new IOException($"the broker refused the subscription ({granted}); check that the user may read {settings.Topic}");
        }
        if (granted == MqttClientSubscribeResultCode.GrantedQoS0)
        {
            Warn("the broker grants only QoS 0, so messages sent while the monitor is away are lost");
        }
    }

    /// <summary>Hands a message to the sink, and gives the task that completes once nothing of it can be lost.</summary>
    private async ValueTask<Task> StoreAsync(MqttApplicationMessage message, MessageReader reader, ISampleSink sink, CancellationToken stop)
    {
        if (message.Topic.StartsWith(BrokerConnection.OwnTopicPrefix, StringComparison.Ordinal))
        {
            return Task.CompletedTask;
        }
        var payload = message.Payload.IsSingleSegment ? message.Payload.First : message.Payload.ToArray();
        IReadOnlyList<SampleBlock> blocks = [];
        try
        {
            blocks = reader.Read(new Message(message.Topic, payload, Context.Clock.NowS()) { IsRetained = message.Retain });
        }
        catch (InputException e)
        {
            sink.SetAside($"{settings.Broker.Address}/{message.Topic}", payload.Span, e.Message);
        }
        var durable = new Task[blocks.Count];
        for (var index = 0; index < durable.Length; index++)
        {
            durable[index] = await sink.WriteAsync(blocks[index], stop);
        }
        return Task.WhenAll(durable);
    }
}
