using BridgeMonitor.Processing.Loads.Walking;

namespace BridgeMonitor.Processing.Loads.Comfort;

/// <summary>The ranges of the Sétra guide, by its numbers.</summary>
internal enum SetraClass
{
    Maximum = 1,
    Mean = 2,
    Minimum = 3,
    Unacceptable = 4,
}

/// <summary>Table 4 of Cancelinha da Costa (2021), and the limits of EN 1990 that follow it.</summary>
internal static class ComfortClasses
{
    public const double En1990VerticalMs2 = 0.7;
    public const double En1990HorizontalMs2 = 0.2;
    private const double En1990CrowdMs2 = 0.4;

    private static readonly double[] SetraVerticalMs2 = [0.5, 1.0, 2.5];
    private static readonly double[] SetraHorizontalMs2 = [0.15, 0.30, 0.80];

    public static SetraClass Setra(Direction direction, double peakMs2) =>
        (SetraClass)(1 + (direction == Direction.Vertical ? SetraVerticalMs2 : SetraHorizontalMs2).Count(limit => peakMs2 > limit));

    /// <summary>The peak over the limit for normal use.</summary>
    public static double En1990Ratio(Direction direction, double peakMs2) => peakMs2 / (direction == Direction.Vertical ? En1990VerticalMs2 : En1990HorizontalMs2);

    public static string En1990(Direction direction, double peakMs2) =>
        En1990Ratio(direction, peakMs2) <= 1 ? "met" : direction != Direction.Vertical && peakMs2 <= En1990CrowdMs2 ? "met-for-crowds" : "exceeded";
}
