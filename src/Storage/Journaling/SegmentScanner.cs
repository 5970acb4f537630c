using Microsoft.Win32.SafeHandles;

namespace BridgeMonitor.Storage.Journaling;

/// <summary>Steps through the intact records of one segment, passing over whatever lies between them.</summary>
internal sealed class SegmentScanner(Segment segment) : IDisposable
{
    private const int SearchBytes = 1 << 16;
    private readonly SafeFileHandle file = File.OpenHandle(segment.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    private byte[] buffer = new byte[SearchBytes];

    public Segment Segment => segment;

    /// <summary>Of the last record found.</summary>
    public long Sequence { get; private set; } = segment.FirstSequence - 1;

    /// <summary>The offset just past the last record found.</summary>
    public long End { get; private set; }

    /// <summary>Valid until the next step.</summary>
    public ArraySegment<byte> Payload { get; private set; }

    /// <summary>False where no intact record follows yet. It can be asked again once the file has grown.</summary>
    /// <param name="mostBytes">How much of the file to look at.</param>
    public bool MoveNext(long mostBytes = long.MaxValue)
    {
        var length = Math.Min(mostBytes, RandomAccess.GetLength(file));
        for (var offset = End; offset + Frame.HeaderBytes <= length; offset = NextMarker(offset + 1, length))
        {
            if (TryRead(offset, length))
            {
                return true;
            }
        }
        return false;
    }

    public void Dispose() => file.Dispose();

    private bool TryRead(long offset, long length)
    {
        if (!Fill(offset, Frame.HeaderBytes) || !buffer.AsSpan().StartsWith(Frame.Marker))
        {
            return false;
        }
        var (size, sequence) = (Frame.Size(buffer), Frame.Sequence(buffer));
        // No more records can have been lost than would fit in the bytes passed over.
        var plausible = sequence > Sequence && sequence - Sequence <= 1 + (offset - End) / Frame.HeaderBytes
            && size <= Math.Min(length - offset, Array.MaxLength);
        if (!plausible || !Fill(offset, (int)size) || !Frame.IsIntact(buffer.AsSpan(0, (int)size)))
        {
            return false;
        }
        (Sequence, End) = (sequence, offset + size);
        Payload = new ArraySegment<byte>(buffer, Frame.HeaderBytes, (int)size - Frame.HeaderBytes);
        return true;
    }

    private long NextMarker(long offset, long length)
    {
        for (; offset < length; offset += SearchBytes - Frame.Marker.Length)
        {
            var read = RandomAccess.Read(file, buffer.AsSpan(0, SearchBytes), offset);
            if (buffer.AsSpan(0, read).IndexOf(Frame.Marker) is >= 0 and var index)
            {
                return offset + index;
            }
        }
        return length;
    }

    private bool Fill(long offset, int count)
    {
        if (buffer.Length < count)
        {
            buffer = new byte[count];
        }
        return RandomAccess.Read(file, buffer.AsSpan(0, count), offset) == count;
    }
}
