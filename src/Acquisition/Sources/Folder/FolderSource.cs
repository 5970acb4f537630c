using BridgeMonitor.Acquisition.Formats.Files;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Acquisition.Sources.Folder;

/// <summary>Watches a folder by listing it, which also works on network shares and memory cards. It never alters a file.</summary>
internal sealed class FolderSource(FolderSettings settings, SourceContext context) : ISource
{
    /// <summary>A last line with no line end is believed once the file has been quiet for this long.</summary>
    private const double UnfinishedLineS = 600;

    /// <summary>A copy can stall, so an unreadable file gets this many settling times to become whole.</summary>
    private const double Patience = 3;

    /// <summary>Listing a large folder and following a large file each take at most about a tenth of the time.</summary>
    private const double RestPerWork = 10;

    private const double RetryS = 10;
    private static readonly string[] IgnoredExtensions = [".part", ".partial", ".filepart", ".crdownload", ".tmp", ".yaml", ".yml"];

    private readonly FolderWatch watch = new(settings.Settle);
    private readonly FileLedger ledger = new(context.State, context.Input);
    private readonly long startedAt = context.Clock.GetTimestamp();
    private readonly HashSet<string> said = [];
    private double listingS;

    public string Name => $"folder {settings.Path}";

    public bool IsOpen { get; private set; }

    public string? Problem { get; private set; }

    private double NowS => context.Clock.GetElapsedTime(startedAt).TotalSeconds;

    public async Task RunAsync(ISampleSink sink, CancellationToken stop)
    {
        await Task.Yield();
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await ScanAsync(sink, stop);
            }
            catch (Exception) when (stop.IsCancellationRequested)
            {
                break;
            }
            catch (Exception e)
            {
                // Nothing was recorded as read, so a full disk or a missing share loses nothing.
                (IsOpen, Problem) = (false, $"{e.Message} Trying again every {RetryS} s.");
                Warn($"{Name}: {Problem}");
            }
            var restS = IsOpen ? Math.Max(Math.Min(settings.Settle / 4, 1), Math.Min(RestPerWork * listingS, RetryS)) : RetryS;
            await Task.Delay(TimeSpan.FromSeconds(restS), context.Clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        IsOpen = false;
    }

    /// <summary>Lists the folder once, and delivers what is due.</summary>
    public async Task ScanAsync(ISampleSink sink, CancellationToken stop)
    {
        var due = watch.Due(List(), NowS);
        var batch = new FolderBatch(ledger, context.Input, Warn);
        var afterwards = new Dictionary<string, double>();
        foreach (var file in due.OrderBy(file => file.Entry.Path, NaturalOrder.Instance))
        {
            try
            {
                Consider(file, batch, afterwards, sink, stop);
            }
            catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
            {
                Warn($"{Name}: {e.Message}");
                watch.Defer(file.Entry.Path, NowS + RetryS);
            }
        }
        var delivered = await batch.DeliverAsync(sink, stop);
        delivered.ForEach(path => watch.Defer(path, afterwards[path]));
        if (due.Exists(file => !file.IsGrowing) && delivered.Count > 0)
        {
            context.Log.LogInformation("Read {Files}", delivered.Count == 1 ? delivered[0] : $"{delivered.Count} files from {settings.Path}");
        }
    }

    private List<FolderEntry> List()
    {
        var startS = NowS;
        if (!Path.Exists(settings.Path))
        {
            Directory.CreateDirectory(settings.Path);
        }
        var closed = new List<InputException>();
        var entries = FileFinder.List(settings.Path, closed.Add);
        if (entries.Count == 0 && closed.Count > 0)
        {
            throw closed[0];
        }
        closed.ForEach(problem => Warn(problem.Message));
        (IsOpen, Problem, listingS) = (true, null, NowS - startS);
        // A monitor's data folder may lie inside the watched one, and must not be fed back in.
        var dataFolders = entries.Where(entry => Path.GetFileName(entry.Path) == "store.db")
            .Select(entry => Path.GetDirectoryName(entry.Path) + Path.DirectorySeparatorChar).ToList();
        dataFolders.Remove(Path.TrimEndingDirectorySeparator(settings.Path) + Path.DirectorySeparatorChar);
        return entries.FindAll(entry => !IsNotData(entry.Path) && !dataFolders.Exists(entry.Path.StartsWith));
    }

    /// <summary>Downloads under their temporary names, read-mes, and settings: the monitor's, or those on a GCDC logger's card.</summary>
    private static bool IsNotData(string path) =>
        IgnoredExtensions.Contains(Path.GetExtension(path).ToLowerInvariant())
            || Path.GetFileName(path).ToLowerInvariant() is "config.txt" or "time.txt" or "readme" or "readme.txt" or "readme.md";

    /// <param name="afterwards">Gets the time at which a file that joins the batch is next due, should it not change.</param>
    private void Consider(DueFile file, FolderBatch batch, Dictionary<string, double> afterwards, ISampleSink sink, CancellationToken stop)
    {
        var (path, startS) = (file.Entry.Path, NowS);
        if (ledger.IsUntouched(file.Entry))
        {
            watch.Defer(path);
            return;
        }
        var canFollow = GrowingText.CanFollow(path);
        if (file.IsGrowing && !canFollow)
        {
            return;
        }
        var ageS = Math.Max(file.QuietS, (context.Clock.GetUtcNow().UtcDateTime - file.Entry.WrittenUtc).TotalSeconds);
        var length = canFollow && (file.IsGrowing || ageS < UnfinishedLineS) ? GrowingText.WholeLines(path, file.Entry.Length) : file.Entry.Length;
        afterwards[path] = length < file.Entry.Length ? startS + UnfinishedLineS : double.PositiveInfinity;
        var content = FileLedger.Identify(file.Entry, length);
        if (ledger.Same(content) is { } known)
        {
            ledger.Record(path, known with { WrittenUtc = content.WrittenUtc });
            watch.Defer(path, afterwards[path]);
        }
        else if (!batch.Holds(content))
        {
            try
            {
                batch.Add(path, content, canFollow ? ledger.Beginning(path, content) : null, file.IsGrowing, stop);
            }
            catch (InputException e)
            {
                Refuse(file, e.Message, sink);
            }
        }
        if (file.IsGrowing)
        {
            watch.Follow(path, NowS + settings.Settle + RestPerWork * (NowS - startS));
        }
    }

    private void Refuse(DueFile file, string reason, ISampleSink sink)
    {
        var path = file.Entry.Path;
        if (file.QuietS < Patience * settings.Settle)
        {
            watch.Defer(path, NowS + Patience * settings.Settle - file.QuietS);
            if (file.IsGrowing)
            {
                Warn($"{reason}. The file is still growing; it is set aside if it ends that way");
            }
            return;
        }
        sink.SetAsideFile(path, reason);
        ledger.RecordRefused(path, FileLedger.Identify(file.Entry, file.Entry.Length));
        watch.Defer(path);
    }

    /// <summary>A file that is followed has the same to say at every reading.</summary>
    private void Warn(string message)
    {
        const int MostRemembered = 1000;
        if (said.Count == MostRemembered)
        {
            said.Clear();
        }
        if (said.Add(message))
        {
            context.Log.LogWarning("{Message}", message);
        }
    }
}
