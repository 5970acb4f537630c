using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Journaling;
using BridgeMonitor.Storage.Upkeep;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests.Upkeep;

public sealed class RetentionTests : IAsyncLifetime
{
    private const long Roomy = 100_000_000_000;
    private const long AllRead = long.MaxValue;
    private readonly TempFolder temp = new();
    private readonly GatewayClock clock = new();
    private readonly List<string> warnings = [];
    private DataFolder folder;

    public RetentionTests() => folder = DataFolder.Claim(temp.Root, "demo", clock: clock);

    private Store Store => folder.Store;

    private (int Blocks, int Points, int Events, int Alerts) Kept => (
        JournalReader.Read(folder.JournalPath, NoWarning).Count(),
        Store.Trends.Series().Where(series => series.Measurement == "mode").Sum(series => Store.Trends.Read(series.Id, -1e10, 1e10).Count()),
        Store.Events.Search(new()).Count,
        Store.Alerts.List(openOnly: false).Count);

    // Ten segments of 0.2 MB, points from 1992 and from 2037, four events of 0.8 MB, and two alerts.
    public async ValueTask InitializeAsync()
    {
        await using var journal = Journal.Open(folder.JournalPath, NoWarning, options: new() { SegmentBytes = 1 });
        await journal.StoreAsync(Blocks(1, 10, length: 25_000));
        Store.Trends.Write([Mode(7e8, 1), Mode(2.12e9, 1)]);
        for (var number = 0; number < 4; number++)
        {
            Store.Events.Save(new StoredEvent($"{number}", 7e8 + number, null, 1, 1, "{}"), Block(number, 100_000));
        }
        Store.Alerts.Save(Alert("open"));
        Store.Alerts.Save(Alert("cleared", AlertState.Cleared));
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        temp.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public void Neither_the_datas_own_dates_nor_a_step_in_the_clock_ages_it()
    {
        Sweep(new() { TrendDays = 1, EventDays = 1, AlertDays = 1 });
        clock.Date = clock.Date.AddYears(11);
        Sweep(new() { TrendDays = 1, EventDays = 1, AlertDays = 1 });

        Assert.Equal((10, 2, 4, 2), Kept);
    }

    [Fact]
    public void Each_kind_goes_at_its_own_age_counted_across_restarts_but_never_an_open_alert()
    {
        var settings = new RetentionSettings { RawDays = 1, TrendDays = 2, EventDays = 3, AlertDays = 4 };
        Store.Windows.Record(new WindowRecord(0, 600, "deck", WindowOutcome.Analysed));
        Sweep(settings);
        foreach (var expected in new[] { (1, 2, 4, 2), (1, 0, 4, 2), (1, 0, 0, 2), (1, 0, 0, 1) })
        {
            clock.RunningS += 86401;
            Sweep(settings);
            Assert.Equal(expected, Kept);
            folder.Dispose();
            folder = DataFolder.Claim(temp.Root, "demo", clock: clock);
        }
        Assert.Equal((0, 1), (Store.Windows.Recent(9).Count, Store.Windows.Counts().Analysed));
        Assert.Equal(0, Store.Db.Integer("SELECT count(*) FROM rollups"));
    }

    [Fact]
    public void By_size_raw_samples_go_first_then_trends_then_the_oldest_events()
    {
        Sweep(new() { MaxSizeMb = 4.5 });
        Assert.Equal((5, 2, 4, 2), Kept);

        Sweep(new() { MaxSizeMb = 2 });
        Assert.Equal((1, 0, 2, 2), Kept);
        Assert.NotNull(Store.Events.Find("3"));
        Assert.InRange(new FileInfo(temp[DataFolder.StoreName]).Length, 0, 2e6);
    }

    [Fact]
    public void Samples_that_the_analysis_needs_outlast_age_and_size_and_cost_no_trend()
    {
        Sweep(new() { RawDays = 0, MaxSizeMb = 3.6 }, neededFrom: 4);

        Assert.Equal((7, 2, 4, 2), Kept);
    }

    [Fact]
    public void A_nearly_full_disk_takes_unread_samples_too_and_says_so_but_spares_a_small_store()
    {
        var findings = Sweep(new(), neededFrom: 4, freeBytes: () => 1_000_000);

        Assert.Equal((1, 2, 4, 2), Kept);
        Assert.Contains("6 blocks", findings.Single(finding => finding.Cause == Retention.UnreadCause).Message);
        Assert.All(findings, finding => Assert.Equal((AlertKind.Gateway, AlertSeverity.Critical, true), (finding.Kind, finding.Severity, finding.Active)));
    }

    [Fact]
    public void Only_as_much_is_deleted_as_restores_the_reserve()
    {
        var findings = Sweep(new(), freeBytes: () => 501_500_000 - Segment.List(folder.JournalPath).Sum(segment => segment.Bytes));

        Assert.Equal((7, 2, 4, 2), Kept);
        Assert.Equal((Retention.DiskCause, AlertSeverity.Warning), (Assert.Single(findings).Cause, findings[0].Severity));
    }

    [Fact]
    public void The_disk_alert_clears_only_well_above_where_it_is_raised()
    {
        Assert.True(Assert.Single(Sweep(new(), freeBytes: () => 990_000_000)).Active);
        Assert.Empty(Sweep(new(), freeBytes: () => 1_010_000_000));
        Assert.Equal([false, false], Sweep(new(), freeBytes: () => 1_300_000_000).Select(finding => finding.Active));
    }

    [Fact]
    public void The_real_disk_is_measured()
    {
        var retention = new Retention(folder, null, new() { MinFreeMb = 1 }, NoWarning);
        retention.Sweep(AllRead, T0);

        Assert.InRange(retention.FreeBytes, 1, Disk.Space(temp.Root).TotalBytes);
        Assert.InRange(retention.UsedBytes, 5.2e6, 5.5e6);
    }

    private IReadOnlyList<Finding> Sweep(RetentionSettings settings, long neededFrom = AllRead, Func<long>? freeBytes = null) =>
        new Retention(folder, null, settings, warnings.Add, () => (freeBytes?.Invoke() ?? Roomy, Roomy)).Sweep(neededFrom, T0);

    /// <summary>A clock whose date can be stepped without any time passing.</summary>
    private sealed class GatewayClock : TimeProvider
    {
        public DateTimeOffset Date { get; set; } = UtcTime.ToDate(T0);

        public long RunningS { get; set; }

        public override long TimestampFrequency => 1;

        public override DateTimeOffset GetUtcNow() => Date;

        public override long GetTimestamp() => RunningS;
    }
}
