using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BridgeMonitor.Storage.Upkeep;

/// <summary>Ages are days of the monitor's running time since the data was stored.</summary>
internal sealed record RetentionSettings
{
    [Description("How long raw samples are kept, in days. 16 channels at 100 Hz take 1.1 GB a day.")]
    [Range(0.0, 36500.0)]
    public double RawDays { get; init; } = 7;

    [Description("How long trends and the list of windows are kept, in days.")]
    [Range(1.0, 36500.0)]
    public double TrendDays { get; init; } = 3650;

    [Description("How long earthquake records are kept, in days. Left out, for ever.")]
    [Range(1.0, 36500.0)]
    public double? EventDays { get; init; }

    [Description("How long cleared alerts are kept, in days. Left out, for ever.")]
    [Range(1.0, 36500.0)]
    public double? AlertDays { get; init; }

    [Description("The most that the data folder may hold, in MB. Raw samples go first, event records and alerts last. Left out, only the disk limits it.")]
    [Range(1.0, 1e9)]
    public double? MaxSizeMb { get; init; }

    [Description("The free space to keep on the disk, in MB. Below it data is deleted; below twice as much a `gateway` alert is raised.")]
    [Range(1.0, 1e9)]
    public double MinFreeMb { get; init; } = 500;
}
