namespace BridgeMonitor.Acquisition.Formats;

/// <summary>What a live stream may hold. Each limit is far above real use, and keeps a faulty sender from exhausting or misleading the monitor.</summary>
internal static class StreamLimits
{
    public const int MessageBytes = 16 << 20;
    public const int LineBytes = 16 << 10;
    public const int Channels = 1024;
    public const int NameLength = 200;
    public const double LowestRateHz = 1e-6;
    public const double HighestRateHz = 1e6;

    /// <summary>In the year 2286. A present time in milliseconds lies far beyond it.</summary>
    public const double LatestTimeS = 1e10;

    /// <summary>No sensor reads this much in any unit, and sums of its square stay finite.</summary>
    public const double LargestValue = 1e15;

    public static bool IsName(string name) => name.Length <= NameLength && !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl);

    public static string CheckedName(string? name, string what) => name is not null && IsName(name)
        ? name
        : throw new InputException($"{what} must be a name of 1 to {NameLength} printable characters");

    public static double CheckedRate(double? rateHz, string what) => rateHz is >= LowestRateHz and <= HighestRateHz
        ? rateHz.Value
        : throw new InputException($"{what} must be given, in samples per second, between {LowestRateHz} and {HighestRateHz}");

    public static double CheckedTime(double? timeS, string what) => timeS is >= 0 and <= LatestTimeS
        ? timeS.Value
        : throw new InputException(timeS is null ? $"{what} is missing" : $"{what} is {timeS}, which is no time in Unix seconds; is it in milliseconds?");

    public static double CheckedValue(double value) => Math.Abs(value) > LargestValue
        ? throw new InputException($"the sample {value} is beyond the limit of {LargestValue:0e0}")
        : value;

    public static Unit CheckedUnit(string? text, string what) => text is not null && Units.TryParse(text, out var unit)
        ? unit
        : throw new InputException($"{what} is {(text is null ? "missing" : $"'{text[..Math.Min(text.Length, NameLength)]}'")}; give a unit such as m/s2, g or degC");
}
