using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Acquisition.Sources.Folder;

[SettingsType("folder")]
internal sealed record FolderSettings : SourceSettings
{
    [Description("The folder to watch, with all below it, or one file to follow. A missing folder is made. Files are only ever read.")]
    [SettingsPath]
    public required string Path { get; init; }

    [Description("Seconds for which a file must stay unchanged before it counts as copied. Raise it on a slow network share.")]
    [Range(0.1, 3600)]
    public double Settle { get; init; } = 2;

    public override ISource Create(SourceContext context) => new FolderSource(this, context);
}
