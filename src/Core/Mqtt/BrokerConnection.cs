using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using MQTTnet;
using MQTTnet.Formatter;

namespace BridgeMonitor.Core.Mqtt;

/// <summary>Turns broker settings into an MQTTnet connection.</summary>
internal static class BrokerConnection
{
    /// <summary>The first level of every topic that the monitor publishes.</summary>
    public const string OwnTopicPrefix = "bridgemon/";

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(30);

    /// <summary>The same id for the same parts, within the 23 letters and digits that every broker must accept.</summary>
    public static string ClientId(params string[] parts) =>
        "bridgemon" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))), 0, 7);

    /// <summary>Options for a clean session, to which the caller may add. Certificates are read anew, so a renewed one is picked up.</summary>
    public static MqttClientOptionsBuilder Options(this BrokerSettings broker, string clientId)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Host, broker.PortOrDefault)
            .WithClientId(clientId)
            .WithProtocolVersion(broker.Version == 5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithTimeout(Timeout)
            .WithKeepAlivePeriod(KeepAlive);
        if (broker.User is not null)
        {
            options.WithCredentials(broker.User, broker.Password?.Text);
        }
        return broker.Tls ? options.WithTlsOptions(TlsOptions(broker)) : options;
    }

    /// <summary>Connects, or throws an <see cref="IOException"/> that says why not in words for the operator.</summary>
    public static async Task ConnectOrThrowAsync(this IMqttClient client, MqttClientOptionsBuilder options, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(Timeout);
        MqttClientConnectResult result;
        try
        {
            result = await client.ConnectAsync(options.Build(), deadline.Token);
        }
        catch (Exception e)
        {
            stop.ThrowIfCancellationRequested();
            var cause = deadline.IsCancellationRequested ? $"no answer in {Timeout.TotalSeconds} s" : e.GetBaseException().Message;
            throw new IOException($"cannot connect to the broker: {cause}", e);
        }
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException(result.ResultCode is MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword
                ? "the broker refused the connection; check user and password"
                : $"the broker refused the connection ({result.ResultCode}); if it only speaks MQTT 3.1.1, set version: 3");
        }
    }

    private static MqttClientTlsOptions TlsOptions(BrokerSettings broker)
    {
        // A gateway often has no route to a revocation list, and a private authority seldom publishes one.
        var tls = new MqttClientTlsOptionsBuilder().UseTls().WithTargetHost(broker.Host).WithRevocationMode(X509RevocationMode.NoCheck);
        if (broker.CaFile is not null)
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(broker.CaFile);
            tls.WithTrustChain(authorities);
        }
        if (broker.CertificateFile is not null)
        {
            tls.WithClientCertificates(new X509Certificate2Collection(X509Certificate2.CreateFromPemFile(broker.CertificateFile, broker.KeyFile)));
        }
        return tls.Build();
    }
}
