using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Seismic;

internal sealed record TriggerSettings : ICheckedSettings
{
    [Description("Whether continuous data is watched for earthquakes. Strong-motion records are events either way.")]
    public bool Enabled { get; init; } = true;

    [Description("The short-term window, in seconds. Shaking must fill half of it, so a shorter one lets knocks through.")]
    [Range(1.5, 10.0)]
    public double ShortWindow { get; init; } = 2.5;

    [Description("The long-term window, in seconds.")]
    [Range(10.0, 3600.0)]
    public double LongWindow { get; init; } = 60;

    [Description("How many times its long-term RMS a ground channel must reach to vote.")]
    [Range(1.5, 1000.0)]
    public double GroundRatio { get; init; } = 4;

    [Description("The same for channels on the structure, which vote only while no ground channel is alive. Traffic alone varies them severalfold.")]
    [Range(1.5, 1000.0)]
    public double StructureRatio { get; init; } = 10;

    [Description("The RMS acceleration, in m/s2, below which no channel votes.")]
    [Range(1e-6, 100.0)]
    public double Floor { get; init; } = 0.02;

    [Description("How many channels must vote. Left out: a third of those alive, at least two, and on two sensors where there are two.")]
    [Range(1, 1000)]
    public int? Votes { get; init; }

    [Description("Seconds kept before the trigger.")]
    [Range(0.0, 600.0)]
    public double PreEvent { get; init; } = 30;

    [Description("Seconds of quiet that end the record.")]
    [Range(1.0, 600.0)]
    public double PostEvent { get; init; } = 20;

    [Description("The longest record, in seconds. Shaking that outlasts it becomes the new background.")]
    [Range(20.0, 3600.0)]
    public double MaxLength { get; init; } = 300;

    public IEnumerable<SettingsProblem> Check() =>
        MaxLength < PreEvent + ShortWindow + PostEvent ? [new("max_length", "must be at least pre_event + short_window + post_event")] : [];
}
