using BridgeMonitor.Core.Mqtt;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace BridgeMonitor.Alerts.Delivery.Mqtt;

/// <summary>Publishes at QoS 1. The retained status is <c>online</c> with each heartbeat, <c>stopped</c> on leaving, and <c>offline</c> as the last will.</summary>
internal sealed class MqttSender(string site, MqttSubscriberSettings settings, TimeProvider clock) : IAlertSender
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan FarewellPatience = TimeSpan.FromSeconds(3);
    private readonly BrokerSettings broker = settings.Broker ?? new();
    private IMqttClient? client;
    private long? lastBeat;

    private string StatusTopic => $"{BrokerConnection.OwnTopicPrefix}{site}/status";

    public async Task SendAsync(Alert alert, CancellationToken stop)
    {
        if (client is null)
        {
            // Only a test alert comes here unconnected. It must not take over the daemon's session or leave a will.
            await ConnectAsync(broker.Options(BrokerConnection.ClientId(site, alert.Id)), stop);
        }
        await PublishAsync($"{BrokerConnection.OwnTopicPrefix}{site}/alerts", Json.Write(alert), retain: false, Patience, stop);
    }

    public async Task<bool> KeepInTouchAsync(CancellationToken stop)
    {
        if (client is not { IsConnected: true })
        {
            var options = broker.Options(BrokerConnection.ClientId(site, "alerts", settings.Destination))
                .WithWillTopic(StatusTopic)
                .WithWillPayload(Json.Write(new { Site = site, State = "offline" }))
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
                .WithWillRetain();
            await ConnectAsync(options, stop);
        }
        if (lastBeat is not { } beat || clock.GetElapsedTime(beat).TotalSeconds >= settings.Heartbeat)
        {
            await PublishAsync(StatusTopic, Status("online"), retain: true, Patience, stop);
            lastBeat = clock.GetTimestamp();
        }
        return true;
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            if (client is { IsConnected: true })
            {
                if (lastBeat is not null)
                {
                    await PublishAsync(StatusTopic, Status("stopped"), retain: true, FarewellPatience, default);
                }
                await client.DisconnectAsync().WaitAsync(FarewellPatience);
            }
        }
        catch (Exception e) when (e is IOException or TimeoutException or MqttCommunicationException)
        {
            // The last will speaks instead.
        }
        Drop();
    }

    private string Status(string state) => Json.Write(new { Site = site, State = state, Time = clock.GetUtcNow().UtcDateTime, HeartbeatS = settings.Heartbeat });

    private async Task ConnectAsync(MqttClientOptionsBuilder options, CancellationToken stop)
    {
        Drop();
        client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectOrThrowAsync(options, stop);
    }

    private async Task PublishAsync(string topic, string payload, bool retain, TimeSpan patience, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(patience);
        MqttClientPublishResult result;
        try
        {
            result = await client!.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain, deadline.Token);
        }
        catch (Exception e) when (!stop.IsCancellationRequested)
        {
            Drop();
            throw new IOException($"the broker did not take the message: {(deadline.IsCancellationRequested ? "no answer" : e.GetBaseException().Message)}", e);
        }
        if (!result.IsSuccess)
        {
            throw new IOException($"the broker refused a message on {topic} ({result.ReasonCode}); check what this user may publish");
        }
    }

    private void Drop()
    {
        client?.Dispose();
        client = null;
        lastBeat = null;
    }
}
