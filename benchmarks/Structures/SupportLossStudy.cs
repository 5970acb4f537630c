using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures.Updating;
using BridgeMonitor.Support;
using MathNet.Numerics.Statistics;

namespace BridgeMonitor.Benchmarks.Structures;

/// <summary>Simulated 10-minute windows of the two-span bridge, healthy and with a 15% loss in each spring. The argument is the windows of each state.</summary>
internal sealed class SupportLossStudy : IStudy
{
    private static readonly string[] Names = ["k_left", "k_middle", "k_right", "modulus"];

    public string Name => "support-loss";

    public Task RunAsync(string[] arguments)
    {
        var windows = arguments.Length > 0 ? int.Parse(arguments[0]) : 48;
        var bridge = BuiltInBridge.Settings.Build();
        var updater = new ModelUpdater(SettingsFile.Load(Repository.Example("two-span.yaml")).BuildModel()!);
        Console.WriteLine($"| Loss in | {string.Join(" | ", Names)} | Windows that fit | Within two deviations |\n|---|---|---|---|---|---|---|");
        for (var lost = -1; lost < 3; lost++)
        {
            var truth = bridge.StartValues().Select((value, i) => i == lost ? 0.85 * value : value).ToArray();
            var campaign = new Campaign(bridge, new() { RateHz = 20, Seed = lost + 2, TrafficSwing = 4, Values = truth });
            var updates = Enumerable.Range(0, windows)
                .Select(hour => updater.Update(new ModalIdentifier(new()).Identify(campaign.Whole(hour * 3600, 600)).Modes))
                .Where(update => Names.All(name => update.Parameters[name].Identifiable))
                .ToList();
            var changes = Names.Select((name, i) => updates.Select(update => 100 * (update.Parameters[name].Value!.Value / bridge.Parameters[i].Start - 1)).MeanStandardDeviation());
            var covered = updates.SelectMany(update => Names.Select((name, i) => Math.Abs(update.Parameters[name].Value!.Value - truth[i]) < 2 * update.Parameters[name].Std));
            Console.WriteLine($"| {(lost < 0 ? "none" : Names[lost])} | {string.Join(" | ", changes.Select(c => $"{c.Mean:+0.0;-0.0;0.0} ± {c.StandardDeviation:F1}"))} | "
                + $"{updates.Count} of {windows} | {covered.Average(within => within ? 100 : 0):F0}% |");
        }
        return Task.CompletedTask;
    }
}
