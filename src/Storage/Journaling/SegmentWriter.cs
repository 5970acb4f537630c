using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace BridgeMonitor.Storage.Journaling;

/// <summary>Appends groups of blocks to the journal's files, each group whole or not at all. For one thread.</summary>
internal sealed class SegmentWriter(string folder, JournalOptions options, JournalTail tail) : IDisposable
{
    private static readonly TimeSpan LongestSegment = TimeSpan.FromHours(1);
    private readonly MemoryStream buffer = new();
    private BlockEncoder encoder = new();
    private FileStream? file;
    private long fileFirstSequence;
    private long fileBytes;
    private long fileOpened;

    public JournalTail Tail { get; private set; } = tail;

    /// <summary>Cuts a torn tail off the last segment, and finds where the journal ends.</summary>
    public static JournalTail Recover(string folder, Action<string> warn)
    {
        if (Segment.List(folder) is not [.., var last])
        {
            return new JournalTail(0, 0, 0);
        }
        using var scanner = new SegmentScanner(last);
        while (scanner.MoveNext())
        {
            // Only the end matters. Damage before it is reported by whoever reads there.
        }
        using var file = new FileStream(last.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (file.Length > scanner.End)
        {
            warn($"{last.Path}: cut {file.Length - scanner.End} bytes of an unfinished write after block {scanner.Sequence}");
            file.SetLength(scanner.End);
        }
        // A killed process may have left whole records that were never flushed.
        file.Flush(flushToDisk: true);
        // An empty segment is about to be written again under its name, so readers must not open it yet.
        return scanner.End > 0
            ? new JournalTail(scanner.Sequence, last.FirstSequence, scanner.End)
            : new JournalTail(scanner.Sequence, last.FirstSequence - 1, long.MaxValue);
    }

    /// <summary>Returns once the blocks are on disk. If it throws, the journal is as it was before.</summary>
    public void Append(IReadOnlyList<SampleBlock> blocks)
    {
        if (file is null || (fileBytes > 0 && (fileBytes >= options.SegmentBytes || Stopwatch.GetElapsedTime(fileOpened) > LongestSegment)))
        {
            StartSegment();
        }
        try
        {
            Encode(blocks);
            file.Position = fileBytes;
            file.Write(buffer.GetBuffer(), 0, (int)buffer.Length);
            file.Flush(flushToDisk: true);
        }
        catch
        {
            // The layouts that the encoder believes written are being cut off again.
            encoder = new BlockEncoder();
            file.SetLength(fileBytes);
            throw;
        }
        fileBytes += buffer.Length;
        Tail = new JournalTail(Tail.Sequence + blocks.Count, fileFirstSequence, fileBytes);
    }

    public void Dispose()
    {
        file?.Dispose();
        buffer.Dispose();
    }

    [MemberNotNull(nameof(file))]
    private void StartSegment()
    {
        file?.Dispose();
        file = null;
        (fileFirstSequence, fileBytes, fileOpened, encoder) = (Tail.Sequence + 1, 0, Stopwatch.GetTimestamp(), new BlockEncoder());
        file = options.OpenFile(Segment.In(folder, fileFirstSequence).Path);
        Disk.FlushFolder(folder);
    }

    private void Encode(IReadOnlyList<SampleBlock> blocks)
    {
        buffer.SetLength(0);
        var writer = new BinaryWriter(buffer);
        for (var index = 0; index < blocks.Count; index++)
        {
            var start = (int)buffer.Length;
            buffer.Position = start + Frame.HeaderBytes;
            encoder.Encode(blocks[index], writer);
            Frame.Seal(buffer.GetBuffer().AsSpan(start..(int)buffer.Length), Tail.Sequence + 1 + index);
        }
    }
}
