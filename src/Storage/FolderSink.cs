using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Storage;

/// <summary>Gives sources the data folder: blocks go to the journal, and what cannot be read is set aside.</summary>
internal sealed class FolderSink(Journal journal, SetAsideFolder setAside, Action<string> warn) : ISampleSink
{
    public ValueTask<Task> WriteAsync(SampleBlock block, CancellationToken stop) => journal.WriteAsync(block, stop);

    public void SetAside(string origin, ReadOnlySpan<byte> content, string reason)
    {
        var copy = content.ToArray();
        Keep(origin, reason, () => setAside.Keep(origin, copy, reason));
    }

    public void SetAsideFile(string path, string reason) => Keep(path, reason, () => setAside.KeepFile(path, reason));

    private void Keep(string origin, string reason, Action keep)
    {
        try
        {
            keep();
            warn($"set aside {origin}: {reason}");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            warn($"{origin} is unreadable ({reason}), and no copy could be kept: {e.Message}");
        }
    }
}
