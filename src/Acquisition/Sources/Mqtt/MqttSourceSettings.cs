using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.Messages;
using BridgeMonitor.Core.Mqtt;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Acquisition.Sources.Mqtt;

[SettingsType("mqtt")]
[Description("Subscribes to sensors' messages at an MQTT broker.")]
internal sealed record MqttSourceSettings : SourceSettings, ICheckedSettings
{
    [Description(BrokerSettings.HostHelp)]
    public string Host { get; init; } = "127.0.0.1";

    [Description(BrokerSettings.PortHelp)]
    [Range(1, 65535)]
    public int? Port { get; init; }

    [Description("The topics to read: + stands for one level, and # at the end for all the rest.")]
    public required string Topic { get; init; }

    [Description("The messages' format. With auto it is told from each message.")]
    public MessageFormat Format { get; init; } = MessageFormat.Auto;

    [Description("The unit of messages that state none. Left out, a plain number is in degC.")]
    public string? Unit { get; init; }

    [Description("Samples per second of messages that state no rate.")]
    [Range(StreamLimits.LowestRateHz, StreamLimits.HighestRateHz)]
    public double? Rate { get; init; }

    [Description("The channel id of a plain number. Left out, it is the topic's last two levels, such as deck.temperature.")]
    public string? Channel { get; init; }

    [Description(BrokerSettings.TlsHelp)]
    public bool Tls { get; init; }

    [Description(BrokerSettings.CaFileHelp)]
    [SettingsPath]
    public string? CaFile { get; init; }

    [Description(BrokerSettings.CertificateFileHelp)]
    [SettingsPath]
    public string? CertificateFile { get; init; }

    [Description(BrokerSettings.KeyFileHelp)]
    [SettingsPath]
    public string? KeyFile { get; init; }

    [Description(BrokerSettings.UserHelp)]
    public string? User { get; init; }

    [Description(BrokerSettings.PasswordHelp)]
    public Secret? Password { get; init; }

    [Description(BrokerSettings.VersionHelp)]
    public int Version { get; init; } = 5;

    [Description("Names the session in which the broker keeps messages while the monitor is away. Left out, it follows from the site, topic and format.")]
    public string? ClientId { get; init; }

    [Description("How many messages the broker may send ahead of their acknowledgement (MQTT 5). Too few slow a backlog; each costs its size in memory.")]
    [Range(1, ushort.MaxValue)]
    public int MaxInFlight { get; init; } = 4096;

    public BrokerSettings Broker => new()
    {
        Host = Host,
        Port = Port,
        Tls = Tls,
        CaFile = CaFile,
        CertificateFile = CertificateFile,
        KeyFile = KeyFile,
        User = User,
        Password = Password,
        Version = Version,
    };

    public override ISource Create(SourceContext context) => new MqttSource(this, context);

    public IEnumerable<SettingsProblem> Check() => Broker.Check().Concat(CheckSubscription());

    private IEnumerable<SettingsProblem> CheckSubscription()
    {
        var levels = Topic.Split('/');
        if (Topic.Length == 0 || levels.Any(level => level.Length > 1 && HasWildcard(level)) || levels.SkipLast(1).Contains("#"))
        {
            yield return new("topic", "must be a topic filter such as \"sensors/#\": + and # each fill a whole level, and # comes last");
        }
        if (Topic.StartsWith(BrokerConnection.OwnTopicPrefix, StringComparison.Ordinal))
        {
            yield return new("topic", $"topics under {BrokerConnection.OwnTopicPrefix} are the monitor's own, and are never read as samples");
        }
        if (Unit is not null && !Units.TryParse(Unit, out _))
        {
            yield return new("unit", $"'{Unit}' is not a known unit; use one such as m/s2, g or degC");
        }
        if (Channel is not null && (Format != MessageFormat.Number || HasWildcard(Topic) || !StreamLimits.IsName(Channel)))
        {
            yield return new("channel", "names one series, so it needs a name, format: number and a topic without + or #");
        }
    }

    private static bool HasWildcard(string text) => text.AsSpan().ContainsAny('+', '#');
}
