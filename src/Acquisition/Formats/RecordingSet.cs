using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>Reads files, zips and folders together, merged by time. A file is open only while the merge passes through it.</summary>
internal static class RecordingSet
{
    /// <summary>Blocks by their start, but with those of one earthquake record kept together. The last ends the batch.</summary>
    /// <param name="onUnreadable">Takes the path of each file that cannot be read, and the rest carry on. Where it is null, the failure is thrown.</param>
    public static IEnumerable<SampleBlock> ReadInTimeOrder(
        IEnumerable<string> paths, InputSettings settings, Action<string> warn, Action<string, InputException>? onUnreadable = null) =>
        Merge(FileFinder.Find(paths), settings, warn, onUnreadable).WithLast(block => block with { EndsBatch = true });

    public static IEnumerable<SampleBlock> Merge(
        IReadOnlyList<InputFile> files, InputSettings settings, Action<string> warn, Action<string, InputException>? onUnreadable)
    {
        // A file's start is read twice, and a logger's files all have the same things to say.
        var said = new HashSet<string>();
        void WarnOnce(string message)
        {
            if (said.Add(message))
            {
                warn(message);
            }
        }

        var waiting = new Queue<ListedRecording>(new RecordingCatalogue(settings, WarnOnce, onUnreadable).List(files).OrderBy(recording => recording.StartS));
        var open = new List<IEnumerator<SampleBlock>>();
        try
        {
            while (waiting.Count + open.Count > 0)
            {
                var earliest = open.MinBy(reader => reader.Current.StartS);
                if (earliest is null || waiting.TryPeek(out var next) && next.StartS < earliest.Current.StartS)
                {
                    open.Add(waiting.Dequeue().Blocks.GetEnumerator());
                    Advance(open[^1], open);
                    continue;
                }
                do
                {
                    yield return earliest.Current;
                }
                while (Advance(earliest, open) && earliest.Current.File is { IsEarthquake: true });
            }
        }
        finally
        {
            open.ForEach(reader => reader.Dispose());
        }
    }

    private static bool Advance(IEnumerator<SampleBlock> reader, List<IEnumerator<SampleBlock>> open)
    {
        if (reader.MoveNext())
        {
            return true;
        }
        open.Remove(reader);
        reader.Dispose();
        return false;
    }
}
