using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Influx;
using Microsoft.Data.Sqlite;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests;

public sealed class DataFolderTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_second_owner_is_refused_but_a_short_command_may_write_beside_the_first()
    {
        using var daemon = DataFolder.Claim(temp.Root, "demo", feedsInflux: true);

        Assert.Contains("in use", Assert.Throws<InputException>(() => DataFolder.Claim(temp.Root, "demo")).Message);
        using var command = DataFolder.Open(temp.Root, site: null);
        command.Store.Alerts.Save(Alert("a"));

        Assert.NotNull(daemon.Store.Alerts.Find("a"));
        Assert.Equal(1, daemon.Store.Outbox.Backlog(InfluxCourier.Queue).Count);
    }

    [Fact]
    public async Task The_lock_dies_with_a_killed_process()
    {
        using (var holder = new ChildProcess("flock", ["--no-fork", temp[DataFolder.LockName], "sh", "-c", "echo held; exec sleep 600"]))
        {
            await Wait.UntilAsync(() => holder.Output.Contains("held"), "the lock");
            Assert.Throws<InputException>(() => DataFolder.Claim(temp.Root, "demo"));
        }

        using var folder = DataFolder.Claim(temp.Root, "demo");
        Assert.Equal("demo", folder.Store.Site);
    }

    [Fact]
    public void A_store_whose_first_write_was_cut_short_is_made_again()
    {
        using (var first = new Sqlite(temp["first.db"], SqliteOpenMode.ReadWriteCreate))
        {
            // The small cache makes the unfinished transaction spill into the file, which is then copied as a kill would leave it.
            first.Script("PRAGMA cache_size = 1; BEGIN; CREATE TABLE half AS SELECT zeroblob(500000)");
            File.Copy(temp["first.db"], temp["store.db"]);
            File.Copy(temp["first.db-journal"], temp["store.db-journal"]);
        }

        using var folder = DataFolder.Claim(temp.Root, "demo");

        Assert.Equal("ok", folder.Store.Db.Scalar("PRAGMA integrity_check"));
    }

    [Fact]
    public void The_files_that_a_kill_leaves_hold_what_was_committed_and_nothing_else()
    {
        using var running = DataFolder.Claim(temp["running"], "demo");
        running.Store.Alerts.Save(Alert("committed"));
        running.Store.Atomically(() =>
        {
            running.Store.Alerts.Save(Alert("unfinished"));
            File.Copy(temp["running/store.db"], temp["store.db"]);
            File.Copy(temp["running/store.db-wal"], temp["store.db-wal"]);
        });

        using var restarted = DataFolder.Claim(temp.Root, "demo");

        Assert.Equal([Alert("committed")], restarted.Store.Alerts.List(openOnly: false));
    }

    [Fact]
    public void Another_sites_folder_is_refused()
    {
        DataFolder.Claim(temp.Root, "north").Dispose();

        Assert.Contains("'north'", Assert.Throws<InputException>(() => DataFolder.Claim(temp.Root, "south")).Message);
        Assert.Throws<InputException>(() => DataFolder.Open(temp.Root, "south"));
    }

    [Fact]
    public void A_newer_store_is_refused_untouched()
    {
        using (var folder = DataFolder.Claim(temp.Root, "demo"))
        {
            folder.Store.Db.Script($"PRAGMA user_version = {Schema.Version + 1}");
        }
        var before = File.ReadAllBytes(temp[DataFolder.StoreName]);

        Assert.Contains("newer", Assert.Throws<InputException>(() => DataFolder.Claim(temp.Root, "demo", feedsInflux: true)).Message);
        Assert.Contains("newer", Assert.Throws<InputException>(() => DataFolder.Open(temp.Root, null)).Message);
        Assert.Equal(before, File.ReadAllBytes(temp[DataFolder.StoreName]));
    }

    [Fact]
    public void A_newer_journal_is_refused_untouched()
    {
        var segment = temp.Write("journal/0000000000000001.v2.journal", "future");

        Assert.Contains("newer", Assert.Throws<InputException>(() => DataFolder.Claim(temp.Root, "demo")).Message);
        Assert.Equal("future", File.ReadAllText(segment));
        Assert.False(File.Exists(temp[DataFolder.StoreName]));
    }

    [Fact]
    public void What_is_not_a_data_folder_is_explained()
    {
        Assert.Contains("no store", Assert.Throws<InputException>(() => DataFolder.Open(temp["absent"], null)).Message);
        Assert.Contains("cannot be used", Assert.Throws<InputException>(() => DataFolder.Claim(temp.Write("file", ""), "demo")).Message);
        temp.Write(DataFolder.StoreName, new string('x', 5000));
        Assert.Contains("damaged", Assert.Throws<InputException>(() => DataFolder.Claim(temp.Root, "demo")).Message);
    }

    [Fact]
    public void A_store_of_version_1_opens_with_everything_in_it_and_the_tables_of_a_new_one()
    {
        LoadFixture().Dispose();

        using var folder = DataFolder.Claim(temp.Root, "demo");
        using var fresh = Store.Temporary("demo");

        var store = folder.Store;
        Assert.Equal(Schema.Version, Schema.VersionOf(store.Db));
        Assert.Equal(Tables(fresh.Db), Tables(store.Db));
        Assert.Equal(["1"], store.Load<string[]>("tracks", 1)!);
        Assert.Equal([Alert("a")], store.Alerts.List(openOnly: true));
        Assert.Equal(2.5, store.Trends.Thinned(store.Trends.Series().Single().Id, 0, 2e9, 1).Single().Fields["frequency_hz"].Mean);
        Assert.True(store.Windows.IsDone(T0 - 600, T0, "deck"));
        Assert.Equal([0.5, -1], store.Events.Record("quake")!.Samples[0]);
        Assert.Equal(1, store.Outbox.Backlog(InfluxCourier.Queue).Count);
        Assert.InRange(store.RunningTime.NowS, 3600, 7200);
    }

    [Fact]
    public void Migrations_run_in_order_once_and_all_or_none()
    {
        using var db = LoadFixture();
        string[] steps = [.. Schema.Steps, "ALTER TABLE alerts ADD COLUMN note TEXT", "UPDATE alerts SET note = coalesce(note, '') || 'x'"];

        Assert.Throws<SqliteException>(() => Schema.Upgrade(db, [.. steps, "DROP TABLE absent"]));
        Assert.Equal(1, Schema.VersionOf(db));

        Schema.Upgrade(db, steps);
        Schema.Upgrade(db, steps);
        Assert.Equal((steps.Length, "x"), (Schema.VersionOf(db), db.Scalar("SELECT note FROM alerts")));
    }

    [Fact]
    public void Set_aside_input_is_kept_whole_with_its_reason_and_inside_its_folder()
    {
        var aside = new SetAsideFolder(temp["data/aside"], TimeProvider.System);
        string[] origins = ["../../escape", "/", "..", "a\0b\\c", "x.reason.json", new string('é', 900)];
        foreach (var origin in origins)
        {
            aside.Keep(origin, [1, 2, 255], "not JSON");
        }

        var items = new SetAsideFolder(temp["data/aside"], TimeProvider.System).List(99);
        Assert.Equal(origins.Reverse(), items.Select(item => item.Origin));
        Assert.All(items, item => Assert.Equal([1, 2, 255], File.ReadAllBytes(temp[$"data/aside/{item.File}"])));
        Assert.All(Directory.GetFiles(temp.Root, "*", SearchOption.AllDirectories), path => Assert.Equal(temp["data/aside"], Path.GetDirectoryName(path)));
    }

    [Fact]
    public void Set_aside_input_is_bounded_and_leaves_the_original_alone()
    {
        var aside = new SetAsideFolder(temp["aside"], TimeProvider.System, mostBytes: 1000, mostItems: 5);
        for (var count = 0; count < 9; count++)
        {
            aside.Keep("topic", new byte[300], "bad");
        }
        aside.KeepFile(temp.Write("huge.csv", new string('x', 600)), "bad");

        Assert.Equal((10, 900), (aside.Count, aside.Bytes));
        Assert.Equal(7, Directory.GetFiles(temp["aside"]).Length);
        Assert.Equal((600, null), (aside.List(1)[0].Bytes, aside.List(1)[0].File));
        Assert.True(File.Exists(temp["huge.csv"]));
    }

    private static List<string> Tables(Sqlite db) => db.Query(
        "SELECT t.name || ' ' || coalesce(c.name || ' ' || c.type, '') FROM sqlite_schema t LEFT JOIN pragma_table_info(t.name) c ORDER BY 1",
        row => row.GetString(0));

    private Sqlite LoadFixture()
    {
        var db = new Sqlite(temp[DataFolder.StoreName], SqliteOpenMode.ReadWriteCreate);
        db.Script(File.ReadAllText(Path.Combine(Repository.Root, "tests", "Storage.Tests", "Database", "store-v1.sql")));
        return db;
    }
}
