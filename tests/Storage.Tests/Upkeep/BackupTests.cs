using System.IO.Compression;
using BridgeMonitor.Storage.Journaling;
using BridgeMonitor.Storage.Upkeep;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests.Upkeep;

public sealed class BackupTests : IDisposable
{
    private readonly TempFolder temp = new();
    private readonly DataFolder daemon;

    public BackupTests() => daemon = DataFolder.Claim(temp["old"], "demo");

    public void Dispose()
    {
        daemon.Dispose();
        temp.Dispose();
    }

    [Fact]
    public async Task A_backup_taken_during_writes_is_consistent_and_its_journal_reaches_the_analysis()
    {
        await using var journal = Journal.Open(daemon.JournalPath, NoWarning, options: new() { SegmentBytes = 5000 });
        using var stop = new CancellationTokenSource();
        var writing = Task.Run(async () =>
        {
            for (var number = 1; !stop.IsCancellationRequested; number++)
            {
                await journal.StoreAsync(Block(number));
                daemon.Store.Atomically(() =>
                {
                    daemon.Store.Trends.Write([Mode(number, 2)]);
                    daemon.Store.Save("cursor", 1, $"{number}");
                });
            }
        });
        await Wait.UntilAsync(() => journal.DurableSequence > 5, "some blocks");
        var backup = MakeBackup();
        await stop.CancelAsync();
        await writing;

        Restore.Into(temp["new"], backup, "demo");

        using var restored = DataFolder.Claim(temp["new"], "demo");
        var cursor = int.Parse(restored.Store.Load<string>("cursor", 1)!);
        Assert.Equal(cursor, restored.Store.Trends.Read(restored.Store.Trends.Series()[0].Id, 0, 1e9).Count());
        Assert.Equal(Enumerable.Range(1, cursor), JournalReader.Read(restored.JournalPath, NoWarning).Take(cursor).Select(block => (int)block.Sequence));
        Assert.Equal(daemon.Store.Db.Integer("PRAGMA auto_vacuum"), restored.Store.Db.Integer("PRAGMA auto_vacuum"));
    }

    [Fact]
    public void Restore_refuses_a_folder_in_use_one_with_data_and_another_site()
    {
        var backup = MakeBackup();
        DataFolder.Claim(temp["used"], "demo").Dispose();

        Assert.Contains("in use", Assert.Throws<InputException>(() => Restore.Into(temp["old"], backup, null)).Message);
        Assert.Contains("already holds", Assert.Throws<InputException>(() => Restore.Into(temp["used"], backup, null)).Message);
        Assert.Contains("'demo'", Assert.Throws<InputException>(() => Restore.Into(temp["new"], backup, "other")).Message);
    }

    [Theory]
    [InlineData("store.db", "damaged", "checksum")]
    [InlineData("manifest.json", "{", "damaged")]
    [InlineData("manifest.json", """{"version":2}""", "newer")]
    [InlineData("manifest.json", """{"version":1,"site":"demo","files":{"journal/../../escaped":"","store.db":""}}""", "no part of")]
    public void A_bad_backup_restores_nothing(string entry, string content, string cause)
    {
        var backup = MakeBackup();
        using (var zip = ZipFile.Open(backup, ZipArchiveMode.Update))
        {
            zip.GetEntry(entry)!.Delete();
            using var writer = new StreamWriter(zip.CreateEntry(entry).Open());
            writer.Write(content);
        }

        Assert.Contains(cause, Assert.Throws<InputException>(() => Restore.Into(temp["new"], backup, null)).Message);
        Assert.False(File.Exists(temp["new/store.db"]));
    }

    [Fact]
    public void A_backup_cannot_replace_the_store_itself() =>
        Assert.Throws<InputException>(() => Backup.Write(daemon, temp["old/store.db"], withSamples: false, TimeProvider.System));

    private string MakeBackup()
    {
        using var beside = DataFolder.Open(temp["old"], "demo");
        Backup.Write(beside, temp["backup.zip"], withSamples: true, TimeProvider.System);
        return temp["backup.zip"];
    }
}
