using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Sources;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Host.Configuration;

/// <summary>The whole settings file. Each section's class stands beside the code that uses it.</summary>
internal sealed partial record SiteSettings
{
    [Description("The bridge's name, on every topic, point and alert.")]
    [RegularExpression(@"^[^/+#\x00-\x1f]{1,100}$", ErrorMessage = "must be 1 to 100 characters without / + or #, since it is part of MQTT topics")]
    public required string Site { get; init; }

    [Description("The folder for the journal and the store.")]
    [SettingsPath]
    public string Data { get; init; } = "./data";

    [Description("Where samples come from. The daemon needs at least one.")]
    public IReadOnlyList<SourceSettings> Sources { get; init; } = [];

    [Description("What a file leaves unsaid.")]
    public InputSettings Input { get; init; } = new();
}
