using BridgeMonitor.Support.Faults;

namespace BridgeMonitor.Benchmarks.Daemon;

/// <summary>The long fault test. Arguments: the database's version (1 or 2), the seed, and the number of kills.</summary>
internal sealed class FaultStudy : IStudy
{
    public string Name => "faults";

    public async Task RunAsync(string[] arguments)
    {
        int Argument(int index, int fallback) => index < arguments.Length ? int.Parse(arguments[index]) : fallback;
        Console.WriteLine(await new FaultRun(seed: Argument(1, 1), kills: Argument(2, 50), outages: 3, databaseVersion: Argument(0, 1)).RunAsync());
    }
}
