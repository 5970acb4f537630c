using BridgeMonitor.Host.Demo;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Host.Tests.Web;

/// <summary>A shorter demo: the real pipeline, run until it has named a weakened support. The tests of the page and the API share it, and one browser.</summary>
public sealed class DamagedBridge : IAsyncLifetime
{
    private const int LearningHours = 24;
    private const int LossHour = 28;
    private const int MostHours = 70;

    internal ServedGateway Served { get; } = new();

    internal Chromium Browser { get; private set; } = null!;

    internal Alert Alert => Served.Gateway.Context.Store.Alerts.List(openOnly: true).Single(alert => alert.Kind == AlertKind.StiffnessChange);

    internal EventReport Earthquake { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var site = DemoBridge.Settings(Served.Settings()) with { Baseline = new() { Windows = LearningHours }, Http = new() { StaleAfter = 3600 } };
        await Served.StartAsync(site, new SilentSource());
        var (gateway, store) = (Served.Gateway, Served.Gateway.Context.Store);
        var model = gateway.Context.Model!;
        var campaign = new Campaign(model, new Scenario
        {
            RateHz = 10,
            StartS = 1772323200,
            TemperatureSwingC = 14,
            Losses = new Dictionary<int, double> { [model.IndexOf(DemoBridge.Weakened)] = 0.25 },
            LossAtS = LossHour * 3600,
        });
        for (var hour = 0; !store.Alerts.List(openOnly: true).Any(alert => alert.Kind == AlertKind.StiffnessChange); hour++)
        {
            Assert.True(hour < MostHours, "The loss raised no alert.");
            var blocks = campaign.Record(hour * 3600, DemoBridge.RecordS).ToList();
            foreach (var (i, block) in blocks.Index())
            {
                var isLast = i == blocks.Count - 1;
                _ = await gateway.Intake.WriteAsync(block with { File = new($"hour {hour}"), EndsFile = isLast, EndsBatch = isLast }, CancellationToken.None);
            }
            await Wait.UntilAsync(() => store.Windows.Counts().Analysed > hour, "a window");
        }
        var record = gateway.Context.Signal.Snapshot()!.FastOnly();
        StoredReports.Save(store, Earthquake = EventAnalysis.Analyse(record, site.Earthquake), record);
        Browser = await Chromium.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Served.DisposeAsync();
        await (Browser?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}

[CollectionDefinition(nameof(DamagedBridge))]
public sealed class DamagedBridgeSharing : ICollectionFixture<DamagedBridge>;
