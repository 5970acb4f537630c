namespace BridgeMonitor.Storage.Journaling;

/// <summary>The end of what has reached the disk for certain.</summary>
/// <param name="Segment">The first sequence of the segment that holds it.</param>
/// <param name="Bytes">The length of that segment up to there.</param>
internal sealed record JournalTail(long Sequence, long Segment, long Bytes);

/// <summary>Reads a journal in order without writing to it, and reports the blocks that are damaged or gone.</summary>
internal sealed class JournalReader(string folder, long fromSequence, Action<string> warn) : IDisposable
{
    private SegmentScanner? scanner;
    private BlockDecoder decoder = new();
    private long expected = Math.Max(1, fromSequence);

    /// <summary>The journal that a path names, itself or as a data folder; null where it names none.</summary>
    public static string? Locate(string path) =>
        new[] { Path.Combine(path, DataFolder.JournalName), path }.FirstOrDefault(folder => Segment.List(folder).Count > 0);

    /// <summary>The blocks that are there now. Safe beside a running daemon.</summary>
    public static IEnumerable<SampleBlock> Read(string folder, Action<string> warn, long fromSequence = 1)
    {
        if (Segment.List(folder) is not [var first, ..] segments)
        {
            yield break;
        }
        // The end is fixed first, or a slow reader would chase a busy daemon for ever.
        var tail = new JournalTail(long.MaxValue, segments[^1].FirstSequence, segments[^1].Bytes);
        using var reader = new JournalReader(folder, Math.Max(fromSequence, first.FirstSequence), warn);
        while (reader.Next(tail) is { } block)
        {
            yield return block;
        }
    }

    /// <summary>The next block, or null at the tail.</summary>
    public SampleBlock? Next(JournalTail tail)
    {
        while (expected <= tail.Sequence)
        {
            if (scanner is null || !scanner.MoveNext(scanner.Segment.FirstSequence == tail.Segment ? tail.Bytes : long.MaxValue))
            {
                if (!OpenNextSegment(tail))
                {
                    break;
                }
            }
            // Earlier blocks are decoded too, for their layouts.
            else if (decoder.Decode(scanner.Payload) is { } block && scanner.Sequence >= expected)
            {
                ReportMissingBefore(scanner.Sequence);
                expected++;
                return block with { Sequence = scanner.Sequence };
            }
        }
        return null;
    }

    public void Dispose() => scanner?.Dispose();

    private void ReportMissingBefore(long sequence)
    {
        if (sequence > expected)
        {
            var which = sequence - expected == 1 ? $"block {expected} is" : $"blocks {expected} to {sequence - 1} are";
            warn($"{folder}: {which} damaged or no longer in the journal; reading on from block {sequence}");
            expected = sequence;
        }
    }

    private bool OpenNextSegment(JournalTail tail)
    {
        while (true)
        {
            var later = Segment.List(folder).FindAll(s => s.FirstSequence > (scanner?.Segment.FirstSequence ?? 0) && s.FirstSequence <= tail.Segment);
            if (later.Count == 0)
            {
                return false;
            }
            try
            {
                var next = new SegmentScanner(later.FindLast(segment => segment.FirstSequence <= expected) ?? later[0]);
                scanner?.Dispose();
                (scanner, decoder) = (next, new BlockDecoder());
                return true;
            }
            catch (FileNotFoundException) when (!later.TrueForAll(segment => Path.Exists(segment.Path)))
            {
                // Retention deleted it just now.
            }
        }
    }
}
