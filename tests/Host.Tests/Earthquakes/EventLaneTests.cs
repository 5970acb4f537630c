using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Database;
using Microsoft.Extensions.Logging.Abstractions;

namespace BridgeMonitor.Host.Tests.Earthquakes;

public sealed class EventLaneTests : IDisposable
{
    private const double RateHz = 100;
    private const double StartS = 1767225600;
    private static readonly SiteSettings Site = SettingsFile.Load(Repository.Example("yielding-pier.yaml"));
    private static readonly double[] Ground = EarthquakeSimulator.GroundMotion(new(1), RateHz, 8, peakAcceleration: 4, peakS: 1.5);
    private readonly Store store = Store.Temporary(Site.Site);

    public void Dispose() => store.Dispose();

    [Fact]
    public void The_report_waits_for_no_fit_and_a_fit_that_was_stopped_is_taken_up_after_a_restart()
    {
        var id = Process(Site, new YieldingPier().Record(new(2), Ground, RateHz));
        var first = StoredReports.Find(store, id)!;
        Assert.Equal((true, null), (first.AwaitsModel, first.Model));
        Assert.Equal(Series.Peak(Series.Centred(Ground)), first.PeakGroundAcceleration!.Value, 0.1);

        Assert.ThrowsAny<OperationCanceledException>(() => new AssessmentWorker(Context(Site)).Drain(new() { CancellationToken = new(canceled: true) }));
        Assert.Equal([new(id, Attempts: 0)], Context(Site).Assessments.Waiting);
        new AssessmentWorker(Context(Site)).Drain(new());

        var report = StoredReports.Find(store, id)!;
        Assert.False(report.AwaitsModel);
        Assert.Equal(4e5, report.Model!.Parameters["yield_force"].Value!.Value, 8e3);
        Assert.Empty(Context(Site).Assessments.Waiting);
    }

    [Fact]
    public void A_fit_that_fails_is_reported_and_raises_no_alert()
    {
        var site = Site with { Earthquake = Site.Earthquake with { Estimation = new() { Hold = ["misspelt"] } } };
        var id = Process(site, new YieldingPier().Record(new(3), Ground, RateHz));
        var (context, alerts) = (Context(site), new List<Alert>());
        context.AlertChanged += alerts.Add;

        new AssessmentWorker(context).Drain(new());

        Assert.Contains("no parameter 'misspelt'", StoredReports.Find(store, id)!.Model!.Problem);
        Assert.Empty(alerts);
    }

    [Fact]
    public void An_event_whose_analysis_fails_keeps_its_record()
    {
        var record = new YieldingPier().Record(new(4), Ground, RateHz);
        // No settings file can say this, so it stands for a fault in the analysis.
        var id = Process(Site with { Earthquake = Site.Earthquake with { Drifts = [null!] } }, record);

        Assert.Contains("could not be analysed", StoredReports.Find(store, id)!.Summary());
        Assert.Equal(record.Samples[2], store.Events.Record(id)!.Samples[2], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public async Task The_daemon_triggers_on_continuous_data_and_fits_its_model()
    {
        using var daemon = new RunningDaemon(await File.ReadAllTextAsync(Repository.Example("yielding-pier.yaml"), TestContext.Current.CancellationToken)
            + "  trigger: { pre_event: 3, post_event: 2 }");
        var stream = new YieldingPier().Record(new(5), [.. new double[2000], .. Ground, .. new double[2000]], RateHz, noiseShare: 0.01);
        Directory.CreateDirectory(daemon.Folder["inbox"]);
        CsvWriter.Write(daemon.Folder["inbox/pier.csv"], stream with { StartS = StartS });

        await daemon.StartAsync();
        await daemon.UntilAsync(() => Task.FromResult((daemon.Child.Errors + daemon.Child.Output).Contains("the model is fitted")), "the fit");
        Assert.Equal(0, await daemon.Child.TerminateAsync());

        using var data = DataFolder.Open(daemon.Data, Site.Site);
        var report = StoredReports.Find(data.Store, Assert.Single(data.Store.Events.Search(new())).Id)!;
        Assert.InRange(report.StartS - StartS, 14, 20);
        Assert.Equal(1e8, report.Model!.Parameters["bearing_stiffness"].Value!.Value, 2e6);
    }

    private PipelineContext Context(SiteSettings site) => new(site, site.BuildModel(), store, TimeProvider.System, NullLogger.Instance);

    private string Process(SiteSettings site, SampleBlock record)
    {
        var context = Context(site);
        new EventLane(context, new(context)).Process(record with { StartS = StartS });
        return EventName.Of(StartS);
    }
}
