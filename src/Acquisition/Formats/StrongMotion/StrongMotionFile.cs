using BridgeMonitor.Acquisition.Formats.Cosmos;
using BridgeMonitor.Acquisition.Formats.Csmip;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.StrongMotion;

/// <summary>Reads the channel blocks that stand end to end in a CSMIP or COSMOS file.</summary>
internal static class StrongMotionFile
{
    public static bool Begins(string line) => CsmipReader.StageOf(line) is not null || CosmosReader.Begins(line);

    /// <summary>Every block of a file, zip or folder, with its data, duplicates and spectra included.</summary>
    public static IEnumerable<StrongMotionBlock> ReadAll(string path) => FilesIn([path]).SelectMany(file => Read(file, withData: _ => true));

    public static IEnumerable<InputFile> FilesIn(IEnumerable<string> paths) =>
        FileFinder.Find(paths).SelectMany(Archives.Unpack).Where(file => FileFormats.Detect(file) == FileFormat.StrongMotion);

    public static bool HoldOnlySpectra(IEnumerable<string> paths) =>
        FilesIn(paths).SelectMany(Headers).Select(header => header.Stage).Distinct().ToList() is [ProcessingStage.Spectra];

    public static IEnumerable<StrongMotionHeader> Headers(InputFile file) => Read(file, withData: _ => false).Select(block => block.Header);

    /// <param name="withData">Says, by its place in the file, whether a block's data is wanted.</param>
    public static IEnumerable<StrongMotionBlock> Read(InputFile file, Func<int, bool> withData)
    {
        using var lines = new LineReader(file);
        for (var place = 0; lines.Read();)
        {
            var line = lines.Text.Trim(' ', '\t', '\x1a', '\0');
            if (line == "")
            {
                continue;
            }
            if (place == FileLimits.Channels)
            {
                throw lines.Error($"holds more than the limit of {FileLimits.Channels} channels");
            }
            yield return CosmosReader.Begins(line) ? CosmosReader.Read(lines, file, place, withData(place))
                : CsmipReader.StageOf(line) is { } stage ? CsmipReader.Read(lines, file, place, stage, withData(place))
                : throw lines.Error($"should begin a channel, but is {TextEncodings.Quote(lines.Line)}; the file is damaged or has been edited");
            place++;
        }
    }
}
