using System.Buffers;
using System.Text;
using csFastFloat;

namespace BridgeMonitor.Acquisition.Formats.Lines;

/// <summary>One column of a line of text.</summary>
/// <param name="Unit">What the settings say that it is in; null for the time and for a column that is skipped.</param>
/// <param name="Scale">Multiplies the number as sent to give it in its unit; for the time, in seconds.</param>
internal sealed record LineColumn(string Name, Unit? Unit, double Scale = 1)
{
    public const string Time = "time";
    public const string Skipped = "_";
}

/// <summary>
/// Reads the numbers of one line, such as <c>1,2,3</c>, <c>X=1 Y=2 Z=3</c> or <c>X: 0.1 g Y: 0.2 g Z: 1.0 g</c>.
/// Anything else makes the whole line unreadable, because picking the numbers out of a damaged line would misread it.
/// </summary>
internal sealed class LineParser(IReadOnlyList<LineColumn> columns)
{
    // Above a Unix time in microseconds.
    private const double LargestNumber = 1e16;
    private const string Foreign = "a line holds something other than numbers, their labels and their units; check baud";
    private static readonly SearchValues<byte> Separators = SearchValues.Create(",;| \t"u8);
    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(",;| \t:="u8);
    private static readonly SearchValues<byte> LabelCharacters = SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."u8);

    private readonly byte[][] names = [.. columns.Select(column => Encoding.UTF8.GetBytes(column.Name))];
    private readonly byte[][] knownUnits = [.. columns.Select(_ => Array.Empty<byte>())];

    /// <summary>Fills one value per column, NaN for an empty cell. Gives the reason if the line cannot be read, and else null.</summary>
    public string? Read(ReadOnlySpan<byte> line, Span<double> values)
    {
        var count = 0;
        for (line = SkipBlanks(line); !line.IsEmpty; count++)
        {
            if (count == values.Length)
            {
                return $"a line has more than the {values.Length} columns that channels names";
            }
            if (ReadCell(ref line, count, out values[count]) is { } reason)
            {
                return reason;
            }
            line = SkipBlanks(line is [(byte)',' or (byte)';' or (byte)'|', ..] ? line[1..] : line);
        }
        return count == values.Length ? null : $"a line has {count} columns, but channels names {values.Length}";
    }

    private string? ReadCell(ref ReadOnlySpan<byte> line, int column, out double value)
    {
        value = double.NaN;
        if (Label(line) is > 0 and var labelLength)
        {
            if (NamesAnotherColumn(line[..(labelLength - 1)].TrimEnd((byte)' '), column))
            {
                return $"column {column + 1} is labelled as another of the channels; list channels in the order sent";
            }
            line = SkipBlanks(line[labelLength..]);
        }
        var word = Word(line);
        if (line.IsEmpty || (word.IsEmpty && !Separators.Contains(line[0])))
        {
            return Foreign;
        }

        if (word.IsEmpty || IsGapWord(word))
        {
            line = SkipBlanks(line[word.Length..]);
            return null;
        }
        if (!FastDoubleParser.TryParseDouble(word, out var length, out value) || length == 0 || !(Math.Abs(value) <= LargestNumber))
        {
            return Foreign;
        }
        line = SkipBlanks(line[length..]);
        var isWordNext = line is [var first, ..] && (char.IsAsciiLetter((char)first) || first > 127) && Label(line) == 0 && !IsGapWord(Word(line));
        return length < word.Length || isWordNext ? ReadUnit(ref line, column) : null;
    }

    private string? ReadUnit(ref ReadOnlySpan<byte> line, int column)
    {
        var word = Word(line);
        if (!word.SequenceEqual(knownUnits[column]))
        {
            var text = Encoding.UTF8.GetString(word);
            if (columns[column].Unit is not { } expected)
            {
                if (!char.IsLetter(text[0]))
                {
                    return Foreign;
                }
            }
            else if (!Units.TryParse(text, out var stated))
            {
                return Foreign;
            }
            else if (stated != expected)
            {
                return $"column {column + 1} says that it is in {text}, which is not its unit in the settings";
            }
            knownUnits[column] = word.ToArray();
        }
        line = SkipBlanks(line[word.Length..]);
        return null;
    }

    private bool NamesAnotherColumn(ReadOnlySpan<byte> label, int column)
    {
        if (Ascii.EqualsIgnoreCase(label, names[column]))
        {
            return false;
        }
        foreach (var name in names)
        {
            if (Ascii.EqualsIgnoreCase(label, name))
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>The length of a leading label with its <c>=</c> or <c>:</c>, or 0.</summary>
    private static int Label(ReadOnlySpan<byte> line)
    {
        if (line.IsEmpty || !char.IsAsciiLetter((char)line[0]) || line.IndexOfAnyExcept(LabelCharacters) is not (> 0 and var length))
        {
            return 0;
        }
        var rest = line[length..].TrimStart((byte)' ');
        return rest is [(byte)'=' or (byte)':', ..] ? line.Length - rest.Length + 1 : 0;
    }

    // What Arduino prints for a reading that it lacks.
    private static bool IsGapWord(ReadOnlySpan<byte> word) =>
        Ascii.EqualsIgnoreCase(word, "nan"u8) || Ascii.EqualsIgnoreCase(word, "inf"u8) || Ascii.EqualsIgnoreCase(word, "ovf"u8);

    private static ReadOnlySpan<byte> Word(ReadOnlySpan<byte> line) => line.IndexOfAny(WordEnds) is >= 0 and var end ? line[..end] : line;

    private static ReadOnlySpan<byte> SkipBlanks(ReadOnlySpan<byte> line) => line.TrimStart(" \t"u8);
}
