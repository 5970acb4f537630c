using System.Buffers;
using System.Runtime.CompilerServices;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.StrongMotion;

/// <summary>A Fortran format such as 8F10.4: so many fields a line, each so wide.</summary>
internal readonly record struct FieldLayout(int PerLine, int Width)
{
    private static readonly SearchValues<char> FormatLetters = SearchValues.Create("fFeEiIgG");

    /// <summary>The format in brackets at the end of a line, if there is one.</summary>
    public static FieldLayout? StatedIn(string line)
    {
        var format = line.AsSpan(line.LastIndexOf('(') + 1).TrimStart();
        var letter = format.IndexOfAny(FormatLetters);
        var digits = letter < 0 ? -1 : format[(letter + 1)..].IndexOfAny('.', ')');
        return digits > 0 && int.TryParse(letter == 0 ? "1" : format[..letter], out var perLine) && int.TryParse(format.Slice(letter + 1, digits), out var width)
            && perLine is > 0 and <= 1000 && width is > 0 and <= FortranLines.WidestField
            ? new(perLine, width)
            : null;
    }
}

/// <summary>Reads the fixed-width sections of strong-motion files. Fields may touch, so they are cut by column.</summary>
internal static class FortranLines
{
    public const int WidestField = 64;

    /// <summary>What both formats write for an unknown value.</summary>
    public const double Unknown = -999;

    public static string NextText(this LineReader lines, string expected) => lines.Read() ? lines.Text : throw CutShort(lines, expected);

    public static string[] NextTexts(this LineReader lines, int count) => [.. Enumerable.Range(0, count).Select(_ => lines.NextText("the header"))];

    /// <summary>The count with which the current line begins.</summary>
    public static int LeadingCount(this LineReader lines, string of, int most = FileLimits.StrongMotionSamples)
    {
        var text = lines.Line.TrimStart((byte)' ');
        var digits = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        if (digits <= 0 || text[digits] == '.' || !long.TryParse(text[..digits], out var count))
        {
            throw lines.Error($"should begin with the number of {of}, but is {TextEncodings.Quote(text)}; the file is damaged or has been edited");
        }
        return count <= most ? (int)count : throw lines.Error($"announces {count} {of}, above the limit of {most}");
    }

    /// <summary>Header values, where a blank or overflowed field is simply unknown.</summary>
    public static double[] NextHeaderValues(this LineReader lines, int count, FieldLayout layout) => Read(lines, count, layout, scale: 1, isHeader: true);

    public static double[] NextValues(this LineReader lines, int count, FieldLayout layout, double scale = 1) => Read(lines, count, layout, scale, isHeader: false);

    /// <summary>Moves to a block's closing line, which must come next unless the data is being skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Close(this LineReader lines, ReadOnlySpan<byte> mark, bool skipping)
    {
        while (lines.Read())
        {
            var line = lines.Line;
            if (line.Length >= mark.Length && (line[0] | 0x20) == (mark[0] | 0x20) && System.Text.Ascii.EqualsIgnoreCase(line[..mark.Length], mark))
            {
                return;
            }
            if (!skipping && !line.Trim((byte)' ').IsEmpty)
            {
                throw lines.Error("holds more data than the channel announced; the file is damaged or has been edited");
            }
        }
        throw CutShort(lines, "a channel");
    }

    private static InputException CutShort(LineReader lines, string part) => lines.Error($"the file ends in the middle of {part}; copy or download it again");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Read(LineReader lines, int count, FieldLayout layout, double scale, bool isHeader)
    {
        var values = new double[count];
        for (var index = 0; index < count;)
        {
            var line = lines.Read() ? lines.Line : throw CutShort(lines, isHeader ? "the header" : "the data");
            for (var start = 0; start < layout.PerLine * layout.Width && index < count; start += layout.Width)
            {
                var field = start + layout.Width <= line.Length ? line.Slice(start, layout.Width) : [];
                var at = 0;
                while (at < field.Length && field[at] == ' ')
                {
                    at++;
                }
                values[index++] = Numbers.TryScan(field, ref at, (byte)'.', out var value) && at == field.Length
                    ? value * scale
                    : Unusual(lines, field, start, isHeader) * scale;
            }
        }
        return values;
    }

    private static double Unusual(LineReader lines, ReadOnlySpan<byte> field, int start, bool isHeader)
    {
        Span<byte> text = stackalloc byte[WidestField];
        var trimmed = field.Trim((byte)' ');
        trimmed.CopyTo(text);
        if (trimmed.IndexOf("E "u8) is > 0 and var exponent)
        {
            text[exponent + 1] = (byte)'+';
        }
        if (Numbers.TryParse(text[..trimmed.Length], (byte)'.', out var value) && !text.ContainsAny(" ,"u8))
        {
            return value;
        }
        return isHeader && !trimmed.ContainsAnyExcept((byte)'*') && !lines.Line.IsEmpty
            ? Unknown
            : throw lines.Error(
                $"column {start + 1} should begin a number, but holds {TextEncodings.Quote(field)}; the file is cut short, damaged or has been edited");
    }
}
