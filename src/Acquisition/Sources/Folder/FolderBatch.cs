using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Acquisition.Formats.Tables;

namespace BridgeMonitor.Acquisition.Sources.Folder;

/// <summary>Files that go in together. Each is read through once before any of it is delivered, so none goes in by half.</summary>
internal sealed class FolderBatch(FileLedger ledger, InputSettings input, Action<string> warn)
{
    private readonly List<(InputFile File, FileContent Content, bool IsGrowing)> files = [];
    private Dictionary<string, double>? undatedEnds;

    private Dictionary<string, double> UndatedEnds => undatedEnds ??= ledger.UndatedEnds();

    public bool Holds(FileContent content) => files.Exists(file => file.Content.Hash == content.Hash);

    /// <summary>Throws <see cref="InputException"/> for a file that cannot be read to its end.</summary>
    /// <param name="before">What was delivered of the file when it was shorter.</param>
    public void Add(string path, FileContent content, FileContent? before, bool isGrowing, CancellationToken stop)
    {
        var file = InputFile.OnDisk(path, content.Length) with { KnownBytes = before?.Length ?? 0, UndatedStartS = before?.UndatedStartS };
        var undated = new Dictionary<string, (double StartS, double EndS)>();
        try
        {
            foreach (var block in RecordingSet.Merge([file], input, _ => { }, onUnreadable: null))
            {
                stop.ThrowIfCancellationRequested();
                foreach (var channel in block is { TimeQuality: TimeQuality.Absent, File.IsEarthquake: false } ? block.Channels : [])
                {
                    undated[channel.Id] = (undated.TryGetValue(channel.Id, out var span) ? span.StartS : block.StartS, block.EndS);
                }
            }
        }
        catch (UnknownFormatException) when (StrongMotionFile.HoldOnlySpectra([path]))
        {
            // Spectra come loose beside their records, and are no fault.
            ledger.Record(path, content);
            return;
        }
        if (undated.Count > 0)
        {
            var shiftS = before is null ? undated.Max(channel => Math.Max(0, UndatedEnds.GetValueOrDefault(channel.Key, double.MinValue) - channel.Value.StartS)) : 0;
            file = file with { UndatedStartS = TableReader.UndatedStartS(file, input) + shiftS };
            foreach (var (id, span) in undated)
            {
                UndatedEnds[id] = Math.Max(UndatedEnds.GetValueOrDefault(id, double.MinValue), span.EndS + shiftS);
            }
            if (before is null && (input.Start is null || shiftS > 0))
            {
                warn($"{path}: holds no date, so it is placed at {UtcTime.Format(file.UndatedStartS.Value)}. Give it Unix times or dates, or set input.start");
            }
        }
        files.Add((file, content with { UndatedStartS = file.UndatedStartS }, isGrowing));
    }

    /// <summary>Delivers in time order, and records the files as read only once every block is on disk.</summary>
    /// <returns>The paths that were delivered.</returns>
    public async Task<List<string>> DeliverAsync(ISampleSink sink, CancellationToken stop)
    {
        if (files.Count == 0)
        {
            return [];
        }
        void Drop(string path, InputException problem)
        {
            warn($"{problem.Message}. It changed while it was being read, and will be read again");
            files.RemoveAll(file => file.File.Path == path);
        }

        var growing = files.Where(file => file.IsGrowing).Select(file => file.File.Name).ToHashSet();
        var storing = new Queue<Task>();
        foreach (var block in RecordingSet.Merge([.. files.Select(file => file.File)], input, warn, Drop).WithLast(block => block with { EndsBatch = true }))
        {
            storing.Enqueue(await sink.WriteAsync(growing.Contains(block.File!.Name) ? block with { EndsFile = false } : block, stop));
            while (storing.TryPeek(out var oldest) && oldest.IsCompleted)
            {
                await storing.Dequeue();
            }
        }
        await Task.WhenAll(storing).WaitAsync(stop);
        ledger.RecordDelivered(files.Select(file => (file.File.Path, file.Content)), UndatedEnds);
        return files.ConvertAll(file => file.File.Path);
    }
}
