namespace BridgeMonitor.Host.Commands;

/// <summary>The offsets between the sensors' clocks, as commands print them.</summary>
internal static class ClockTable
{
    /// <summary>The key <c>clocks</c> of a JSON document.</summary>
    public static IEnumerable<object> Rows(IEnumerable<ClockOffset> clocks) => clocks.Select(clock => new
    {
        clock.Sensor,
        clock.Reference,
        Time = UtcTime.ToDate(clock.TimeS),
        clock.OffsetS,
        clock.OffsetStdS,
        clock.DriftPpm,
        clock.DriftStdPpm,
    });

    /// <summary>Prints nothing where there is only one clock.</summary>
    public static void Print(IReadOnlyList<ClockOffset> clocks, Output output)
    {
        if (clocks.Count > 0)
        {
            output.Table(["Clock", "Against", "At (UTC)", "Ahead (ms)", "Gains (ppm)"], clocks.Select(clock => (string[])
            [
                clock.Sensor,
                clock.Reference,
                $"{UtcTime.ToDate(clock.TimeS):yyyy-MM-dd HH:mm:ss}",
                $"{1000 * clock.OffsetS:F1} ± {1000 * clock.OffsetStdS:F1}",
                $"{clock.DriftPpm:F1} ± {clock.DriftStdPpm:F1}",
            ]));
        }
    }
}
