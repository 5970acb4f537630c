using BenchmarkDotNet.Running;
using BridgeMonitor.Benchmarks;

// A study's name runs that study; anything else goes to BenchmarkDotNet.
var studies = typeof(IStudy).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IStudy)))
    .Select(type => (IStudy)Activator.CreateInstance(type)!)
    .ToDictionary(study => study.Name);
if (args.Length == 0)
{
    Console.WriteLine($"Studies: {string.Join(", ", studies.Keys.Order())}\nBenchmarkDotNet: --filter '*'");
}
else if (studies.TryGetValue(args[0], out var study))
{
    await study.RunAsync(args[1..]);
}
else
{
    BenchmarkSwitcher.FromAssembly(typeof(IStudy).Assembly).Run(args);
}
