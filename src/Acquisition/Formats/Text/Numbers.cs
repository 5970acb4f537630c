using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace BridgeMonitor.Acquisition.Formats.Text;

/// <summary>Reads decimal numbers from bytes.</summary>
internal static class Numbers
{
    private const int MostDigits = 19;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>
    /// Reads a plain number at <paramref name="position"/> and moves past it, finding the cell's end and its value in one pass.
    /// One exact integer and one exact power of ten give a correctly rounded result up to 15 digits (Clinger 1990), and one
    /// within two units of the last place up to 19. False, without moving, for anything else.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryScan(ReadOnlySpan<byte> text, ref int position, byte decimalMark, out double value)
    {
        value = 0;
        var at = position;
        if ((uint)at >= (uint)text.Length)
        {
            return false;
        }
        // A vibration's sign is a coin toss, so it is taken without a branch.
        var minus = text[at] == '-' ? 1 : 0;
        at += minus;
        ulong mantissa = 0;
        var digits = ScanDigits(text, ref at, ref mantissa);
        var exponent = 0;
        if ((uint)at < (uint)text.Length && text[at] == decimalMark)
        {
            at++;
            exponent = -ScanDigits(text, ref at, ref mantissa);
            digits -= exponent;
        }
        if ((uint)at < (uint)text.Length && (text[at] | 0x20) == 'e')
        {
            at++;
            var sign = at < text.Length && text[at] == '-' ? -1 : 1;
            at += at < text.Length && text[at] is (byte)'-' or (byte)'+' ? 1 : 0;
            ulong power = 0;
            if (ScanDigits(text, ref at, ref power) is 0 or > 3)
            {
                return false;
            }
            exponent += sign * (int)power;
        }
        if (digits is 0 or > MostDigits || exponent is < -22 or > 22)
        {
            return false;
        }
        value = (exponent <= 0 ? mantissa / PowersOfTen[-exponent] : mantissa * PowersOfTen[exponent]) * (1 - 2 * minus);
        position = at;
        return true;
    }

    /// <summary>Reads a whole cell, which may also have a plus or a typeset minus, grouped thousands, or Fortran's D exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> cell, byte decimalMark, out double value)
    {
        var position = 0;
        if (TryScan(cell, ref position, decimalMark, out value) && position == cell.Length)
        {
            return true;
        }
        var style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return (decimalMark == '.' && double.TryParse(cell, style, CultureInfo.InvariantCulture, out value)
            || TryParseTypeset(cell, (char)decimalMark, style, out value))
            && double.IsFinite(value);
    }

    /// <summary>True for the ways in which programs write "no value".</summary>
    public static bool IsMissing(ReadOnlySpan<byte> cell) => cell.IsEmpty || cell.Length <= 8 && Encoding.UTF8.GetString(cell).ToLowerInvariant()
        is "nan" or "-nan" or "na" or "n/a" or "n.a." or "#n/a" or "#nv" or "<na>" or "null" or "none" or "missing" or "-" or "--" or "---" or "–" or "—" or "\\n";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ScanDigits(ReadOnlySpan<byte> text, ref int at, ref ulong number)
    {
        var first = at;
        while ((uint)at < (uint)text.Length && (uint)(text[at] - '0') is var digit and <= 9)
        {
            number = number * 10 + digit;
            at++;
        }
        return at - first;
    }

    private static bool TryParseTypeset(ReadOnlySpan<byte> cell, char decimalMark, NumberStyles style, out double value)
    {
        var text = TextEncodings.Decode(cell).Trim().Replace('−', '-').Replace('–', '-').Replace('D', 'E').Replace('d', 'E');
        var wholeLength = text.IndexOf(decimalMark) is >= 0 and var mark ? mark : text.Length;
        var groups = text[..wholeLength].Split(decimalMark == '.' ? ',' : '.', ' ', '\u00a0', '\u202f', '\'', '’');
        var lead = groups[0].TrimStart('-', '+');
        value = 0;
        if (groups.Length > 1 && (lead.Length is 0 or > 3 || lead[0] == '0' || groups.Skip(1).Any(group => group.Length != 3 || !group.All(char.IsAsciiDigit))))
        {
            return false;
        }
        var fraction = wholeLength < text.Length ? "." + text[(wholeLength + 1)..] : "";
        return double.TryParse(string.Concat(groups) + fraction, style, CultureInfo.InvariantCulture, out value);
    }
}
