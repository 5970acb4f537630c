using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Gcdc;
using BridgeMonitor.Acquisition.Formats.Messages;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats;

internal enum FileFormat
{
    /// <summary>Also anything unrecognised, which the table reader then refuses.</summary>
    Table,
    Gcdc,
    StrongMotion,
    MessageLog,
}

/// <summary>Tells a file's format from its first lines. Its name plays no part.</summary>
internal static class FileFormats
{
    private const int LinesRead = 12;

    public static FileFormat Detect(InputFile file)
    {
        using var lines = new LineReader(file);
        for (var seen = 0; lines.Number < LinesRead && lines.Read();)
        {
            var line = lines.Text.Trim();
            var isFirst = line != "" && seen++ == 0;
            if (isFirst && StrongMotionFile.Begins(line))
            {
                return FileFormat.StrongMotion;
            }
            if (isFirst && MessageLog.Begins(line))
            {
                return FileFormat.MessageLog;
            }
            if (GcdcHeader.Identifies(line))
            {
                return FileFormat.Gcdc;
            }
        }
        return FileFormat.Table;
    }
}
