using System.IO.Hashing;

namespace BridgeMonitor.Acquisition.Formats.Files;

/// <summary>Reads a file or an unpacked member, holds it to its size and checksum, and names it in every failure.</summary>
internal sealed class CheckedStream(string name, Func<Stream> open) : ReadOnlyStream
{
    private readonly Crc32 checksum = new();
    private Stream? inner;

    /// <summary>Anything beyond is left unread.</summary>
    public long EndsAt { get; init; } = long.MaxValue;

    /// <summary>Anything beyond is refused.</summary>
    public long Limit { get; init; } = long.MaxValue;

    /// <summary>A zip's checksum of the member, which the framework does not check.</summary>
    public uint? ExpectedCrc { get; init; }

    public override int Read(Span<byte> buffer)
    {
        var count = ReadInner(buffer[..(int)Math.Min(buffer.Length, EndsAt - Position)]);
        Position += count;
        if (Position > Limit)
        {
            throw new InputException(name, $"unpacks to more than the limit of {Limit >> 20} MB; unpack it first");
        }
        if (ExpectedCrc is { } expected)
        {
            checksum.Append(buffer[..count]);
            if (count == 0 && !buffer.IsEmpty && checksum.GetCurrentHashAsUInt32() != expected)
            {
                throw new InputException(name, "fails its checksum, so the zip is damaged; copy it again");
            }
        }
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        inner?.Dispose();
        base.Dispose(disposing);
    }

    private int ReadInner(Span<byte> buffer)
    {
        try
        {
            inner ??= open();
            return inner.Read(buffer);
        }
        catch (Exception e) when (e is InvalidDataException or NotSupportedException)
        {
            throw new InputException(name,
                $"cannot be unpacked: it is damaged, cut short or packed in an unusual way ({e.Message}) Copy it again, or unpack it first.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(name, $"cannot be read: {e.Message}");
        }
    }
}
