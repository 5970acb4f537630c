using System.Threading.Channels;
using MQTTnet;

namespace BridgeMonitor.Acquisition.Sources.Mqtt;

/// <summary>Acknowledges one connection's messages in their order, each once it is stored, while later ones are already being read.</summary>
internal sealed class Acknowledgements
{
    // The broker's window of unacknowledged messages bounds this queue.
    private readonly Channel<(MqttApplicationMessageReceivedEventArgs Delivery, Task Durable)> queue =
        System.Threading.Channels.Channel.CreateUnbounded<(MqttApplicationMessageReceivedEventArgs, Task)>(new() { SingleReader = true });

    private volatile bool isClosed;

    /// <summary>Stores a message and queues its acknowledgement. Once closed it does neither, and the broker keeps the message.</summary>
    public async Task AddAsync(MqttApplicationMessageReceivedEventArgs delivery, Func<ValueTask<Task>> store)
    {
        delivery.AutoAcknowledge = false;
        try
        {
            if (!isClosed)
            {
                queue.Writer.TryWrite((delivery, await store()));
            }
        }
        catch (Exception e)
        {
            // MQTTnet would swallow this and go on, leaving a hole in the order.
            Fail(NotStored(e));
        }
    }

    /// <summary>Runs until closed. Throws if a message cannot be stored or the connection fails.</summary>
    public async Task SendAsync()
    {
        await foreach (var (delivery, durable) in queue.Reader.ReadAllAsync())
        {
            try
            {
                await durable;
            }
            catch (Exception e)
            {
                throw NotStored(e);
            }
            await delivery.AcknowledgeAsync(CancellationToken.None);
        }
    }

    public void Close() => Fail(null);

    public void Fail(Exception? cause)
    {
        isClosed = true;
        queue.Writer.TryComplete(cause);
    }

    private static IOException NotStored(Exception cause) => new($"a message could not be stored, so the broker keeps it: {cause.Message}", cause);
}
