using System.Runtime.CompilerServices;
using System.Text;
using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats.Text;

/// <summary>Streams a file's lines as bytes, whatever its line ends. UTF-16 and UTF-32 arrive as UTF-8.</summary>
internal sealed class LineReader : IDisposable
{
    private const int EncodingClueBytes = 8;
    private readonly Stream stream;
    private byte[] buffer = new byte[1 << 16];
    private long bufferOffset;
    private int next;
    private int end;
    private int lineStart;
    private int lineLength;
    private bool afterCarriageReturn;

    public LineReader(InputFile file)
    {
        Name = file.Name;
        stream = file.Open();
        try
        {
            end = stream.ReadAtLeast(buffer.AsSpan(0, EncodingClueBytes), EncodingClueBytes, throwOnEndOfStream: false);
            if (TextEncodings.Wide(buffer.AsSpan(0, end)) is { } wide)
            {
                stream.Dispose();
                stream = Encoding.CreateTranscodingStream(file.Open(), wide, Encoding.UTF8);
                end = 0;
            }
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string Name { get; }

    /// <summary>The current line's number, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Where the current line starts in the text.</summary>
    public long Offset => bufferOffset + lineStart;

    /// <summary>False for a last line with no line end, which may have been cut short.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The current line, valid until the next <see cref="Read"/>.</summary>
    public ReadOnlySpan<byte> Line => buffer.AsSpan(lineStart, lineLength);

    public string Text => TextEncodings.Decode(Line);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        while (true)
        {
            if (afterCarriageReturn && next < end)
            {
                next += buffer[next] == '\n' ? 1 : 0;
                afterCarriageReturn = false;
            }
            var length = buffer.AsSpan(next, end - next).IndexOfAny((byte)'\n', (byte)'\r');
            if (length >= 0)
            {
                afterCarriageReturn = buffer[next + length] == '\r';
                Take(length, complete: true);
                return true;
            }
            if (!Refill())
            {
                return TakeLast();
            }
        }
    }

    public InputException Error(string cause) => new(Name, Number, cause);

    public void Dispose() => stream.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int length, bool complete)
    {
        (lineStart, lineLength, IsComplete) = (next, length, complete);
        next += complete ? length + 1 : length;
        Number++;
        // Files joined end to end carry a byte-order mark at each join.
        while (lineLength >= 3 && buffer[lineStart] == 0xEF && buffer[lineStart + 1] == 0xBB && buffer[lineStart + 2] == 0xBF)
        {
            lineStart += 3;
            lineLength -= 3;
        }
    }

    private bool TakeLast()
    {
        // DOS pads a file with Ctrl-Z, and a card that lost power pads it with zeros.
        end = next + buffer.AsSpan(next, end - next).TrimEnd("\0\x1a"u8).Length;
        if (next == end)
        {
            return false;
        }
        Take(end - next, complete: false);
        return true;
    }

    private bool Refill()
    {
        buffer.AsSpan(next, end - next).CopyTo(buffer);
        (bufferOffset, end, next) = (bufferOffset + next, end - next, 0);
        if (end == buffer.Length)
        {
            if (end >= FileLimits.LineBytes)
            {
                throw new InputException(Name, Number + 1,
                    $"is longer than the limit of {FileLimits.LineBytes >> 20} MB a line; a recording has one sample time on each line");
            }
            Array.Resize(ref buffer, 2 * end);
        }
        var count = stream.Read(buffer, end, buffer.Length - end);
        end += count;
        return count > 0;
    }
}
