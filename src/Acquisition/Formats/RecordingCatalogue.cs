using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Gcdc;
using BridgeMonitor.Acquisition.Formats.Messages;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Acquisition.Formats.Tables;

namespace BridgeMonitor.Acquisition.Formats;

/// <summary>A recording whose start is known and which holds nothing open until its blocks are asked for.</summary>
internal sealed record ListedRecording(double StartS, IEnumerable<SampleBlock> Blocks);

/// <summary>Looks into files just far enough to know what they are and when they start.</summary>
/// <param name="onUnreadable">Takes the path of each file on disk that cannot be read; where it is null, the failure is thrown.</param>
internal sealed class RecordingCatalogue(InputSettings settings, Action<string> warn, Action<string, InputException>? onUnreadable)
{
    private static readonly string[] NoteExtensions = [".txt", ".md", ".json", ".yaml", ".yml", ".xml", ".htm", ".html", ".pdf", ".log", ".ini", ".cfg"];

    private readonly List<StrongMotionHeader> headers = [];
    private readonly List<Series> series = [];
    private readonly HashSet<string> failed = [];
    private InputException? passedOver;

    public List<ListedRecording> List(IReadOnlyList<InputFile> files)
    {
        foreach (var file in files)
        {
            Attempt(file.Path, () => Add(file, alone: files.Count == 1));
        }
        var records = StrongMotionRecord.From(headers.Where(header => !failed.Contains(header.File.Path)), warn);
        var readable = series.FindAll(one => !failed.Contains(one.File.Path));
        if (records.Count + readable.Count + failed.Count == 0 && files.Count > 0 && (headers.Count > 0 || passedOver is not null))
        {
            Attempt(files[0].Path, () => throw (headers.Count > 0
                ? new UnknownFormatException(headers[0].File.Name, "holds response spectra and no time series; use the V2 file of the same record")
                : new UnknownFormatException(null, $"no recording was found. {passedOver!.Message}")));
        }
        var undated = readable.ToLookup(one => one.UndatedChannels is not null);
        return
        [
            .. records.Select(record => new ListedRecording(record.StartS, Guarded(record.Headers[0].File.Path, Lazily(record)))),
            .. undated[false].Select(one => new ListedRecording(one.StartS, Guarded(one.File.Path, one.Blocks))),
            .. SharingChannels(undated[true]).Select(tables => new ListedRecording(tables[0].StartS, EndToEnd(tables))),
        ];
    }

    private static IEnumerable<SampleBlock> Lazily(StrongMotionRecord record)
    {
        foreach (var block in record.Load())
        {
            yield return block;
        }
    }

    private static List<List<Series>> SharingChannels(IEnumerable<Series> tables)
    {
        var groups = new List<List<Series>>();
        foreach (var table in tables.OrderBy(table => table.StartS))
        {
            if (groups.Find(group => group.Exists(other => other.UndatedChannels!.Overlaps(table.UndatedChannels!))) is { } found)
            {
                found.Add(table);
            }
            else
            {
                groups.Add([table]);
            }
        }
        return groups;
    }

    private void Add(InputFile onDisk, bool alone)
    {
        List<InputFile> members;
        try
        {
            members = Archives.Unpack(onDisk);
        }
        catch (UnknownFormatException e) when (onDisk.IsIncidental)
        {
            PassOver(onDisk, e);
            return;
        }
        if (members.Count == 0)
        {
            throw new InputException(onDisk.Name, "is an empty archive");
        }
        foreach (var file in members)
        {
            try
            {
                AddMember(file, peek: !alone || members.Count > 1 || file.IsIncidental);
            }
            catch (InputException e) when (file.IsIncidental && (e is UnknownFormatException || IsNamedAsNote(file)))
            {
                PassOver(file, e);
            }
        }
    }

    private static bool IsNamedAsNote(InputFile file) => NoteExtensions.Contains(Path.GetExtension(file.Name).ToLowerInvariant());

    /// <summary>Only a note that looks like no recording at all goes without a word.</summary>
    private void PassOver(InputFile file, InputException reason)
    {
        passedOver ??= reason;
        if (reason is not UnknownFormatException || !IsNamedAsNote(file))
        {
            warn($"passed over {reason.Message}");
        }
    }

    private void AddMember(InputFile file, bool peek)
    {
        var format = FileFormats.Detect(file);
        if (format == FileFormat.StrongMotion)
        {
            headers.AddRange([.. StrongMotionFile.Headers(file)]);
        }
        else if (!peek)
        {
            series.Add(new(file, 0, null, Blocks(file, format)));
        }
        else
        {
            // Nothing is said of a file until it has turned out to be a recording.
            var remarks = new List<string>();
            if (ReadSeries(file, format, remarks.Add).FirstOrDefault() is { } first)
            {
                var undated = first.TimeQuality == TimeQuality.Absent ? first.Channels.Select(channel => channel.Id).ToHashSet() : null;
                series.Add(new(file, first.StartS, undated, Blocks(file, format)));
            }
            remarks.ForEach(warn);
        }
    }

    private IEnumerable<SampleBlock> Blocks(InputFile file, FileFormat format) => ReadSeries(file, format, warn).WithLast(block => block with { EndsFile = true });

    private IEnumerable<SampleBlock> ReadSeries(InputFile file, FileFormat format, Action<string> say) => format switch
    {
        FileFormat.Gcdc => new GcdcReader(file, settings, say).Read(),
        FileFormat.MessageLog => MessageLog.Read(file, say),
        _ => TableReader.Read(file, settings, say),
    };

    /// <summary>Undated tables of the same channels cannot have been recorded at once, so each follows the one before.</summary>
    private IEnumerable<SampleBlock> EndToEnd(List<Series> tables)
    {
        var (endS, slackS) = (double.NegativeInfinity, 0.0);
        foreach (var table in tables)
        {
            var shiftS = table.StartS < endS - slackS ? endS - table.StartS : 0;
            if (shiftS > 0)
            {
                warn($"{table.File.Name}: holds no date, so it is placed after the table before it, at {UtcTime.Format(endS)}");
            }
            foreach (var block in Guarded(table.File.Path, table.Blocks))
            {
                var shifted = shiftS == 0 ? block : block with { StartS = block.StartS + shiftS, TimesS = block.TimesS?.Select(time => time + shiftS).ToArray() };
                (endS, slackS) = (shifted.EndS, block.RateHz > 0 ? 0.5 / block.RateHz : 0);
                yield return shifted;
            }
        }
    }

    private IEnumerable<SampleBlock> Guarded(string path, IEnumerable<SampleBlock> blocks)
    {
        using var reader = blocks.GetEnumerator();
        var more = false;
        while (Attempt(path, () => more = reader.MoveNext()) && more)
        {
            yield return reader.Current;
        }
    }

    private bool Attempt(string path, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (InputException e) when (onUnreadable is not null)
        {
            if (failed.Add(path))
            {
                onUnreadable(path, e);
            }
            return false;
        }
    }

    /// <summary>A table or a log.</summary>
    /// <param name="UndatedChannels">The ids of its channels, where it holds no date.</param>
    private sealed record Series(InputFile File, double StartS, HashSet<string>? UndatedChannels, IEnumerable<SampleBlock> Blocks);
}
