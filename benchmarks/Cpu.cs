namespace BridgeMonitor.Benchmarks;

/// <summary>This process's CPU time, user and system, over all its threads.</summary>
internal static class Cpu
{
    public static double Seconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    public static double SecondsOf(Action work)
    {
        var beforeS = Seconds;
        work();
        return Seconds - beforeS;
    }
}
