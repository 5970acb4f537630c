namespace BridgeMonitor.Acquisition.Formats.Files;

/// <summary>A seekable file that is open only during each read, so that thousands of zips can be listed with no handle held.</summary>
internal sealed class DetachedFileStream(string path) : ReadOnlyStream
{
    public override bool CanSeek => true;

    public override long Length { get; } = LengthOf(path);

    public override int Read(Span<byte> buffer)
    {
        using var file = InputFile.OpenShared(path);
        var count = RandomAccess.Read(file.SafeFileHandle, buffer, Position);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        var target = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };
        return Position = target >= 0 ? target : throw new IOException("An offset lies before the start of the file.");
    }

    private static long LengthOf(string path)
    {
        using var file = InputFile.OpenShared(path);
        return file.Length;
    }
}
