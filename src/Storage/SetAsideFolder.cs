using System.Text.Json;

namespace BridgeMonitor.Storage;

/// <param name="Origin">The topic, port or path that it came from.</param>
/// <param name="TimeS">By the gateway's clock.</param>
/// <param name="File">The name of the copy; null where it was too large to keep.</param>
internal sealed record SetAsideItem(string Origin, string Reason, double TimeS, long Bytes, string? File);

/// <summary>Unreadable input, kept whole beside a note of the reason. Bounded: the oldest makes room for the newest.</summary>
internal sealed class SetAsideFolder(string root, TimeProvider clock, long mostBytes = 256 << 20, int mostItems = 2000)
{
    private const string NoteSuffix = ".reason.json";
    private const int NumberDigits = 10;
    private const int LongestName = 60;
    private readonly Lock gate = new();
    private Queue<(string Name, long Bytes)>? kept;
    private long lastNumber;

    /// <summary>How many were ever set aside, including those no longer kept.</summary>
    public long Count => Locked(_ => lastNumber);

    public long Bytes => Locked(items => items.Sum(item => item.Bytes));

    public void Keep(string origin, byte[] content, string reason) =>
        Add(origin, origin, reason, content.Length, target => File.WriteAllBytes(target, content));

    public void KeepFile(string path, string reason) =>
        Add(path, Path.GetFileName(path), reason, new FileInfo(path).Length, target => File.Copy(path, target, true));

    /// <summary>Newest first.</summary>
    public IReadOnlyList<SetAsideItem> List(int most) =>
        Locked(items => items.Reverse().Take(most).Select(item => ReadNote(item.Name)).OfType<SetAsideItem>().ToList());

    /// <summary>False where there is none left.</summary>
    public bool DeleteOldest() => Locked(items =>
    {
        if (!items.TryDequeue(out var oldest))
        {
            return false;
        }
        File.Delete(Path.Combine(root, oldest.Name));
        File.Delete(Path.Combine(root, oldest.Name + NoteSuffix));
        return true;
    });

    private void Add(string origin, string label, string reason, long bytes, Action<string> copyTo)
    {
        lock (gate)
        {
            var items = kept ??= Scan();
            Directory.CreateDirectory(root);
            var fits = bytes <= mostBytes / 2;
            var name = $"{++lastNumber:D10}-{SafeName(label)}";
            items.Enqueue((name, fits ? bytes : 0));
            while (items.Count > mostItems || Bytes > mostBytes)
            {
                DeleteOldest();
            }
            // The note comes first: it is what makes a copy known, and so deletable, after a restart.
            File.WriteAllText(Path.Combine(root, name + NoteSuffix), Json.Write(new SetAsideItem(origin, reason, clock.NowS(), bytes, fits ? name : null)));
            if (fits)
            {
                copyTo(Path.Combine(root, name));
            }
        }
    }

    private T Locked<T>(Func<Queue<(string Name, long Bytes)>, T> work)
    {
        lock (gate)
        {
            return work(kept ??= Scan());
        }
    }

    private Queue<(string Name, long Bytes)> Scan()
    {
        var items = new Queue<(string Name, long Bytes)>();
        foreach (var note in Directory.Exists(root) ? Directory.GetFiles(root, "*" + NoteSuffix).Order(StringComparer.Ordinal).ToArray() : [])
        {
            var copy = new FileInfo(note[..^NoteSuffix.Length]);
            if (copy.Name.Length > NumberDigits && long.TryParse(copy.Name.AsSpan(0, NumberDigits), out var number))
            {
                lastNumber = number;
                items.Enqueue((copy.Name, copy.Exists ? copy.Length : 0));
            }
        }
        return items;
    }

    private SetAsideItem? ReadNote(string name)
    {
        try
        {
            return Json.Read<SetAsideItem>(File.ReadAllText(Path.Combine(root, name + NoteSuffix)));
        }
        catch (Exception e) when (e is IOException or JsonException)
        {
            // The operator has cleared it away, or a full disk cut it short.
            return null;
        }
    }

    // Names come from topics and zips. With no separator left and a number in front, none can leave the folder or pass for a note.
    private static string SafeName(string label) =>
        string.Concat(label.TakeLast(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_')).Replace(NoteSuffix, "_reason.json");
}
