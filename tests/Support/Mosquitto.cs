using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BridgeMonitor.Core.Mqtt;
using BridgeMonitor.Core.Settings;
using Xunit;

namespace BridgeMonitor.Support;

/// <summary>A real broker on a free loopback port. It keeps its sessions across a restart, and queues without limit.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly TempFolder folder = new();
    private ChildProcess? process;

    private Mosquitto(bool tls, string? password) => Settings = new()
    {
        Port = Loopback.FreePort(),
        Tls = tls,
        CaFile = tls ? folder["certificate.pem"] : null,
        User = password is null ? null : "monitor",
        Password = password is null ? null : new Secret(password),
    };

    /// <summary>What a client needs to connect.</summary>
    public BrokerSettings Settings { get; }

    /// <summary>The running broker, for measuring its load.</summary>
    public System.Diagnostics.Process Process => process!.Process;

    public int Port => Settings.PortOrDefault;

    /// <param name="password">If given, only the user <c>monitor</c> with this password may connect.</param>
    public static async Task<Mosquitto> StartAsync(bool tls = false, string? password = null)
    {
        var broker = new Mosquitto(tls, password);
        await broker.ConfigureAsync();
        await broker.StartAgainAsync();
        return broker;
    }

    /// <summary>Stops it cleanly, so that it saves its sessions.</summary>
    public async Task StopAsync()
    {
        await process!.TerminateAsync();
        process = null;
    }

    public Task StartAgainAsync()
    {
        process = new ChildProcess("mosquitto", ["-c", folder["mosquitto.conf"]]);
        return Loopback.UntilListeningAsync(Port);
    }

    /// <summary>A connected client, subscribed to the topics given. Its session is persistent, so it misses nothing across a restart.</summary>
    public Task<MqttTestClient> ConnectAsync(params string[] topics) => MqttTestClient.ConnectAsync(Settings, topics);

    public void Dispose()
    {
        process?.Dispose();
        folder.Dispose();
    }

    private async Task ConfigureAsync()
    {
        List<string> lines =
        [
            $"listener {Port} 127.0.0.1",
            $"user {Environment.UserName}",
            $"allow_anonymous {(Settings.User is null ? "true" : "false")}",
            "persistence true",
            $"persistence_location {folder.Root}/",
            "max_queued_messages 0",
            "set_tcp_nodelay true",
        ];
        if (Settings.Tls)
        {
            WriteCertificate();
            lines.AddRange([$"certfile {Settings.CaFile}", $"keyfile {folder["key.pem"]}"]);
        }
        if (Settings.Password is { } password)
        {
            using var tool = new ChildProcess("mosquitto_passwd", ["-b", folder.Write("passwords", ""), Settings.User!, password.Text]);
            Assert.Equal(0, await tool.ExitAsync());
            lines.Add($"password_file {folder["passwords"]}");
        }
        await File.WriteAllLinesAsync(folder["mosquitto.conf"], lines);
    }

    private void WriteCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test broker", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        folder.Write("certificate.pem", certificate.ExportCertificatePem());
        folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
    }
}
