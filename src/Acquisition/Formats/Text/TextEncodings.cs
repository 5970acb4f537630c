using System.Text;
using System.Text.Unicode;

namespace BridgeMonitor.Acquisition.Formats.Text;

/// <summary>Tells how a file's text is encoded.</summary>
internal static class TextEncodings
{
    private const int WesternCodePage = 1252;

    public static Encoding? Find(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>UTF-16 or UTF-32, by its byte-order mark or by where its zero bytes fall; null for any encoding that extends ASCII.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, > 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, 0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Decodes as UTF-8 where the bytes allow it, and otherwise in the code page.</summary>
    public static string Decode(ReadOnlySpan<byte> text, string? codePage = null) => Utf8.IsValid(text)
        ? Encoding.UTF8.GetString(text)
        : ((codePage is null ? null : Find(codePage)) ?? CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!).GetString(text);

    /// <summary>The start of some text, in quotes, for a message.</summary>
    public static string Quote(ReadOnlySpan<byte> text)
    {
        const int Longest = 40;
        var shown = string.Concat(Decode(text).Take(Longest).Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }
}
