namespace BridgeMonitor.Benchmarks;

/// <summary>A measurement that prints its own table, such as a Monte Carlo run or a load test.</summary>
internal interface IStudy
{
    /// <summary>The word that runs it: <c>dotnet run -c Release --project benchmarks -- NAME</c>.</summary>
    string Name { get; }

    Task RunAsync(string[] arguments);
}
