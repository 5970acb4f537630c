using System.Collections.Concurrent;
using System.Text;
using BridgeMonitor.Core.Mqtt;
using MQTTnet;
using MQTTnet.Protocol;
using Xunit;

namespace BridgeMonitor.Support;

internal sealed record ReceivedMessage(string Topic, string Text, bool Retained);

/// <summary>Publishes as a sensor would and listens as a subscriber would, both at QoS 1.</summary>
internal sealed class MqttTestClient : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<ReceivedMessage> received = new();
    private readonly MqttClientOptionsBuilder options;

    private MqttTestClient(BrokerSettings broker)
    {
        options = broker.Options(Guid.NewGuid().ToString("N")).WithCleanSession(false).WithSessionExpiryInterval(3600);
        client.ApplicationMessageReceivedAsync += delivery =>
        {
            var message = delivery.ApplicationMessage;
            received.Enqueue(new(message.Topic, message.ConvertPayloadToString() ?? "", message.Retain));
            return Task.CompletedTask;
        };
    }

    public IReadOnlyList<ReceivedMessage> Received => [.. received];

    public static async Task<MqttTestClient> ConnectAsync(BrokerSettings broker, params string[] topics)
    {
        var test = new MqttTestClient(broker);
        await test.client.ConnectOrThrowAsync(test.options, default);
        foreach (var topic in topics)
        {
            await test.client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce);
        }
        return test;
    }

    /// <summary>Resumes the session after the broker was stopped and started again.</summary>
    public async Task ReconnectAsync()
    {
        await Wait.UntilAsync(() => !client.IsConnected, "the old connection to end");
        await Wait.UntilAsync(async () =>
        {
            try
            {
                await client.ConnectOrThrowAsync(options, default);
                return true;
            }
            catch (IOException e) when (e.InnerException is InvalidOperationException)
            {
                // The library reports a connection as ended a moment before it has finished ending it.
                return false;
            }
        }, "the client to connect again");
    }

    public Task PublishAsync(string topic, string text, bool retain = false) => PublishAsync(topic, Encoding.UTF8.GetBytes(text), retain);

    /// <summary>Completes once the broker has the message.</summary>
    public async Task PublishAsync(string topic, byte[] payload, bool retain = false)
    {
        var result = await client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);
        Assert.True(result.IsSuccess, $"The broker answered {result.ReasonCode}.");
    }

    /// <summary>The first message, past or to come, that passes a test.</summary>
    public async Task<ReceivedMessage> WaitForAsync(Func<ReceivedMessage, bool> wanted)
    {
        await Wait.UntilAsync(() => received.Any(wanted), "an MQTT message");
        return received.First(wanted);
    }

    public void Dispose() => client.Dispose();
}
