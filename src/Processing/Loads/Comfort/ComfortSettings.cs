using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Processing.Loads.Walking;

namespace BridgeMonitor.Processing.Loads.Comfort;

/// <summary>The <c>comfort</c> section. The limits are those of EN 1990 annex A2 and the Sétra guide, as given by Cancelinha da Costa (2021).</summary>
internal sealed record ComfortSettings
{
    [Description("Judge the comfort of accelerometers whose direction is known. Turn it off where nobody walks.")]
    public bool Enabled { get; init; } = true;

    [Description("The vertical acceleration above which an alert is raised, m/s2. EN 1990 gives 0.7.")]
    [Range(0.001, 100.0)]
    public double VerticalLimit { get; init; } = ComfortClasses.En1990VerticalMs2;

    [Description("The horizontal acceleration above which an alert is raised, m/s2. EN 1990 gives 0.2, and 0.4 for exceptional crowds.")]
    [Range(0.001, 100.0)]
    public double HorizontalLimit { get; init; } = ComfortClasses.En1990HorizontalMs2;

    [Description("The lateral acceleration above which walkers may fall into step with the deck, and an alert is raised, m/s2.")]
    [Range(0.001, 100.0)]
    public double LockIn { get; init; } = 0.10;

    [Description("Seconds for which a limit must be passed, counted in slices of 5. Below 15, one knock on a sensor can raise an alert.")]
    [Range(5.0, 3600.0)]
    public double Duration { get; init; } = 15;

    [Description("Seconds below four fifths of the limit after which the alert is cleared.")]
    [Range(5.0, 604800.0)]
    public double ClearAfter { get; init; } = 300;

    public double LimitMs2(Direction direction) => direction switch
    {
        Direction.Vertical => VerticalLimit,
        Direction.Lateral => Math.Min(HorizontalLimit, LockIn),
        _ => HorizontalLimit,
    };

    public bool RisksLockIn(Direction direction, double peakMs2) => direction == Direction.Lateral && peakMs2 > LockIn;
}
