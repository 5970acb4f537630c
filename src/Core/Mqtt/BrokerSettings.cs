using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Core.Mqtt;

/// <summary>How to reach an MQTT broker. A section that publishes derives from it; a source repeats its keys with these descriptions.</summary>
internal record BrokerSettings : ICheckedSettings
{
    public const string HostHelp = "The broker's host name or address.";
    public const string PortHelp = "The broker's port. Left out, it is 1883, or 8883 with TLS.";
    public const string TlsHelp = "Encrypt the connection, and check the broker's certificate and name.";
    public const string CaFileHelp = "A PEM file of the authorities to trust for TLS, in place of the system's.";
    public const string CertificateFileHelp = "A PEM certificate, for a broker that asks its clients for one.";
    public const string KeyFileHelp = "The PEM private key of certificate_file, if that file does not hold it.";
    public const string UserHelp = "The user name at the broker.";
    public const string PasswordHelp = "The user's password: env:NAME, file:PATH or the text itself.";
    public const string VersionHelp = "5, or 3 for a broker that only speaks MQTT 3.1.1.";

    [Description(HostHelp)]
    public string Host { get; init; } = "127.0.0.1";

    [Description(PortHelp)]
    [Range(1, 65535)]
    public int? Port { get; init; }

    [Description(TlsHelp)]
    public bool Tls { get; init; }

    [Description(CaFileHelp)]
    [SettingsPath]
    public string? CaFile { get; init; }

    [Description(CertificateFileHelp)]
    [SettingsPath]
    public string? CertificateFile { get; init; }

    [Description(KeyFileHelp)]
    [SettingsPath]
    public string? KeyFile { get; init; }

    [Description(UserHelp)]
    public string? User { get; init; }

    [Description(PasswordHelp)]
    public Secret? Password { get; init; }

    [Description(VersionHelp)]
    public int Version { get; init; } = 5;

    public int PortOrDefault => Port ?? (Tls ? 8883 : 1883);

    /// <summary>Names the broker in messages. Holds no secret.</summary>
    public string Address => $"{(Tls ? "mqtts" : "mqtt")}://{Host}:{PortOrDefault}";

    public virtual IEnumerable<SettingsProblem> Check()
    {
        if (Uri.CheckHostName(Host) == UriHostNameType.Unknown)
        {
            yield return new("host", "must be a bare host name or address, such as broker.local; the port and tls have keys of their own");
        }
        if (Version is not (3 or 5))
        {
            yield return new("version", "must be 5, or 3 for MQTT 3.1.1");
        }
        if (Password is not null && User is null)
        {
            yield return new("password", "needs a user");
        }
        if (KeyFile is not null && CertificateFile is null)
        {
            yield return new("key_file", "needs a certificate_file");
        }
        foreach (var (key, path) in new[] { ("ca_file", CaFile), ("certificate_file", CertificateFile), ("key_file", KeyFile) })
        {
            if (path is not null && !(Tls && File.Exists(path)))
            {
                yield return new(key, Tls ? $"there is no file {path}" : "has no effect without tls: true");
            }
        }
    }
}
