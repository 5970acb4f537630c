using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Influx;
using Microsoft.Data.Sqlite;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests.Database;

public sealed class StoreTests : IDisposable
{
    private readonly Store store = Store.Temporary("demo", feedsInflux: true);

    public void Dispose() => store.Dispose();

    [Fact]
    public void State_is_replaced_and_a_newer_document_is_refused()
    {
        Assert.Null(store.Load<string[]>("tracks", 1));
        store.Save<string[]>("tracks", 1, ["a"]);
        store.Save<string[]>("tracks", 2, ["b"]);

        Assert.Equal(["b"], store.Load<string[]>("tracks", 3)!);
        Assert.Contains("newer", Assert.Throws<InputException>(() => store.Load<string[]>("tracks", 1)).Message);
    }

    [Fact]
    public void A_failed_transaction_leaves_nothing_in_any_table()
    {
        Assert.Throws<TimeoutException>(() => store.Atomically(() =>
        {
            store.Save("state", 1, "x");
            store.Alerts.Save(Alert("a"));
            store.Trends.Write([Mode(T0, 2)]);
            store.Windows.Record(new WindowRecord(0, 600, "k", WindowOutcome.Analysed));
            throw new TimeoutException();
        }));

        Assert.Null(store.Load<string>("state", 1));
        Assert.Empty(store.Alerts.List(openOnly: false));
        Assert.Empty(store.Trends.Series());
        Assert.Equal(new WindowCounts(0, 0, 0), store.Windows.Counts());
        Assert.Equal(0, store.Outbox.Backlog(InfluxCourier.Queue).Count);
    }

    [Fact]
    public void A_failed_inner_transaction_undoes_only_itself()
    {
        store.Atomically(() =>
        {
            store.Save("outer", 1, "x");
            Assert.Throws<TimeoutException>(() => store.Atomically(() =>
            {
                store.Save("inner", 1, "y");
                throw new TimeoutException();
            }));
        });

        Assert.Equal(("x", null), (store.Load<string>("outer", 1), store.Load<string>("inner", 1)));
    }

    [Fact]
    public void A_full_database_lands_no_half_of_a_transaction_and_recovers()
    {
        store.Db.Script($"PRAGMA max_page_count = {store.Db.Integer("PRAGMA page_count") + 5}");

        Assert.Throws<SqliteException>(() => store.Atomically(() =>
        {
            store.Save("first", 1, "x");
            store.Outbox.Enqueue("mail", new string('x', 100_000));
        }));
        Assert.Null(store.Load<string>("first", 1));

        store.Db.Script("PRAGMA max_page_count = 100000");
        store.Outbox.Enqueue("mail", new string('x', 100_000));
        Assert.Equal(1, store.Outbox.Backlog("mail").Count);
        Assert.Equal("ok", store.Db.Scalar("PRAGMA integrity_check"));
    }

    [Fact]
    public void Threads_do_not_lose_each_others_updates()
    {
        Parallel.For(0, 200, _ => store.Atomically(() => store.Save("n", 1, (store.Load<string>("n", 1) ?? "") + "x")));

        Assert.Equal(200, store.Load<string>("n", 1)!.Length);
    }

    [Fact]
    public void An_alert_keeps_its_place_and_stays_one_point()
    {
        store.Alerts.Save(Alert("b"));
        store.Alerts.Save(Alert("a"));
        store.Alerts.Save(Alert("b", AlertState.Cleared));

        Assert.Equal([Alert("b", AlertState.Cleared), Alert("a")], store.Alerts.List(openOnly: false));
        Assert.Equal([Alert("a")], store.Alerts.List(openOnly: true));
        var point = Assert.Single(store.Trends.Read(store.Trends.Series().Single(series => series.Tags["id"] == "b").Id, T0, T0));
        Assert.Equal(("alert", "cleared", -12.0), (point.Measurement, point.Text!["state"], point.Fields["change_percent"]));
    }

    [Fact]
    public void Queues_are_separate_ordered_and_keep_what_is_refused()
    {
        foreach (var payload in new[] { "1", "2", "3" })
        {
            store.Outbox.Enqueue("mail", payload);
            store.Outbox.Enqueue("hook", payload);
        }
        var mail = store.Outbox.Peek("mail", 2);

        store.Outbox.Remove([mail[0].Id]);
        store.Outbox.SetAside(mail[1].Id, "no such user");

        Assert.Equal("3", Assert.Single(store.Outbox.Peek("mail", 9)).Payload);
        Assert.Equal(3, store.Outbox.Backlog("hook").Count);
        Assert.Equal([("2", "no such user")], store.Outbox.Refused(9).Select(item => (item.Payload, item.Reason)));
    }

    [Fact]
    public void A_window_is_done_once_whatever_the_rounding_of_its_times()
    {
        store.Windows.Record(new WindowRecord(T0, T0 + 600, "a", WindowOutcome.Failed, "singular"));
        store.Windows.Record(new WindowRecord(T0 + 2e-6, T0 + 600, "a", WindowOutcome.Analysed));

        Assert.True(store.Windows.IsDone(T0 - 1e-5, T0 + 600.00001, "a"));
        Assert.False(store.Windows.IsDone(T0, T0 + 600, "b"));
        Assert.False(store.Windows.IsDone(T0, T0 + 300, "a"));
        Assert.Equal(new WindowCounts(1, 0, 0), store.Windows.Counts());
        Assert.Equal(WindowOutcome.Analysed, Assert.Single(store.Windows.Recent(9)).Outcome);
    }

    [Fact]
    public void Events_are_searched_and_keep_their_samples_when_the_report_changes()
    {
        var strong = new StoredEvent("x'; DROP TABLE events; --", 100, "89324", 5.4, 1, "{}");
        store.Events.Save(strong, Block(7));
        store.Events.Save(new StoredEvent("weak", 200, null, 0.1, 1, "{}"), null);
        store.Events.Save(strong = strong with { ReportJson = "[1]" }, null);

        Assert.Equal(["weak", strong.Id], store.Events.Search(new()).Select(quake => quake.Id));
        Assert.Equal([strong], store.Events.Search(new() { MinPeakMS2 = 1 }));
        Assert.Equal([strong], store.Events.Search(new() { Station = "89324" }));
        Assert.Equal([strong], store.Events.Search(new() { FromS = 50, ToS = 150 }));
        Assert.Equal(Json.Write(Block(7)), Json.Write(store.Events.Record(strong.Id)));
        Assert.Null(store.Events.Record("weak"));
    }

    [Fact]
    public void Only_a_difference_in_the_settings_is_a_change()
    {
        Assert.Equal([false, false, true, true], new[] { "a", "a", "b", "a" }.Select((json, timeS) => store.SettingsLog.Record("model", json, timeS)));
        Assert.Equal([0.0, 2, 3], store.SettingsLog.List().Select(change => change.TimeS));
    }
}
