using System.Runtime.CompilerServices;
using System.Text;

namespace BridgeMonitor.Acquisition.Formats.Text;

/// <summary>A date, a time of day or both, taken apart but not yet interpreted: 01/02/24 has three readings.</summary>
internal struct Stamp
{
    private const int UnixEpochDay = 719162;
    private static readonly string[] Months =
        ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    private int first;
    private int second;
    private int third;
    private int dateNumbers;
    private int namedMonth;
    private bool yearLeads;
    private bool dotted;
    private bool dashed;

    public bool HasClock { get; private set; }

    /// <summary>Seconds since midnight.</summary>
    public double ClockS { get; private set; }

    /// <summary>The stated zone's lead on UTC, if any.</summary>
    public int? OffsetS { get; private set; }

    public readonly bool HasDate => dateNumbers > 0;

    /// <summary>The order that this date shows by itself, or null where it could be read in several ways, as 01/02/2024 and 26-03-14 can.</summary>
    public readonly DateOrder? EvidentOrder =>
        yearLeads ? DateOrder.YearFirst
        : namedMonth == 0 && dashed && third < 100 && second <= 12 ? null
        : namedMonth > 0 || first > 12 || dotted && second <= 12 ? DateOrder.DayFirst
        : second > 12 ? DateOrder.MonthFirst
        : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> text, out Stamp stamp)
    {
        stamp = default;
        for (var at = 0; at < text.Length;)
        {
            var understood = text[at] switch
            {
                >= (byte)'0' and <= (byte)'9' => stamp.TakeNumber(text, ref at),
                (byte)'+' or (byte)'-' when stamp.HasClock => stamp.TakeOffset(text, ref at),
                (byte)' ' or (byte)'-' or (byte)'/' or (byte)'.' or (byte)',' or (byte)'_' => ++at > 0,
                0xE2 when text[at..].StartsWith("\u202f"u8) => (at += 3) > 0,
                _ => stamp.TakeWord(text, ref at),
            };
            if (!understood)
            {
                return false;
            }
        }
        return stamp.dateNumbers == (stamp.namedMonth > 0 ? 2 : 3) || stamp is { dateNumbers: 0, namedMonth: 0, HasClock: true };
    }

    /// <summary>Two-digit years run from 1969 to 2068, as in POSIX.</summary>
    public static int FullYear(int year) => year >= 100 ? year : year + (year < 69 ? 2000 : 1900);

    /// <summary>Midnight in Unix seconds, or null where there is no such day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double? MidnightS(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? (new DateOnly(year, month, day).DayNumber - UnixEpochDay) * 86400.0
            : null;

    /// <summary>The date's midnight on its own clock, or null where there is no such day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double? MidnightS(DateOrder order)
    {
        var (year, month, day) = (namedMonth > 0, yearLeads ? DateOrder.YearFirst : order) switch
        {
            (true, DateOrder.YearFirst) => (first, namedMonth, second),
            (true, _) => (second, namedMonth, first),
            (_, DateOrder.YearFirst) => (first, second, third),
            (_, DateOrder.DayFirst) => (third, second, first),
            _ => (third, first, second),
        };
        return MidnightS(FullYear(year), month, day);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<byte> text, ref int at, out int count)
    {
        var number = 0;
        for (count = 0; at < text.Length && char.IsAsciiDigit((char)text[at]) && count < 9; at++, count++)
        {
            number = number * 10 + text[at] - '0';
        }
        return number;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeNumber(ReadOnlySpan<byte> text, ref int at)
    {
        var number = Digits(text, ref at, out var digits);
        if (at < text.Length && text[at] == ':')
        {
            at++;
            var minute = Digits(text, ref at, out var minuteDigits);
            var hasSeconds = at < text.Length && text[at] == ':';
            at += hasSeconds ? 1 : 0;
            return minuteDigits is 1 or 2 && TakeClock(number, minute, hasSeconds ? Digits(text, ref at, out _) : null, text, ref at);
        }
        if (digits >= 8 && dateNumbers == 0)
        {
            // 20260301, perhaps with 0400 or 040000 straight after it.
            (number, at) = digits == 8 ? (number, at) : (number / 10, at - 1);
            (first, second, third, dateNumbers, yearLeads) = (number / 10000, number / 100 % 100, number % 100, 3, true);
            return true;
        }
        if (digits is 4 or 6 && dateNumbers == 3 && yearLeads)
        {
            return digits == 4
                ? TakeClock(number / 100, number % 100, null, text, ref at)
                : TakeClock(number / 10000, number / 100 % 100, number % 100, text, ref at);
        }
        switch (dateNumbers++)
        {
            case 0:
                (first, yearLeads, dotted, dashed) = (number, digits == 4, text[at..] is [(byte)'.', ..], text[at..] is [(byte)'-', ..]);
                break;
            case 1:
                second = number;
                break;
            default:
                third = number;
                break;
        }
        return digits is 1 or 2 or 4;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeClock(int hour, int minute, int? seconds, ReadOnlySpan<byte> text, ref int at)
    {
        if (HasClock || hour > 24 || minute > 59 || seconds > 60)
        {
            return false;
        }
        (HasClock, ClockS) = (true, hour * 3600 + minute * 60 + (seconds ?? 0));
        // Some loggers put a colon before the milliseconds. With fewer than three digits there, they may have lost their zeros.
        if (seconds is not null && text[at..] is [(byte)'.' or (byte)',', >= (byte)'0' and <= (byte)'9', ..] or [(byte)':', _, _, >= (byte)'0' and <= (byte)'9'])
        {
            var (fraction, scale) = (0.0, 1.0);
            for (at++; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
            {
                (fraction, scale) = scale < 1e12 ? (fraction * 10 + text[at] - '0', scale * 10) : (fraction, scale);
            }
            ClockS += fraction / scale;
        }
        return true;
    }

    private bool TakeOffset(ReadOnlySpan<byte> text, ref int at)
    {
        var sign = text[at++] == '-' ? -1 : 1;
        var number = Digits(text, ref at, out var digits);
        var (hours, minutes) = digits == 4 ? (number / 100, number % 100) : (number, 0);
        if (at < text.Length && text[at] == ':')
        {
            at++;
            minutes = Digits(text, ref at, out _);
        }
        OffsetS = sign * (hours * 3600 + minutes * 60);
        return digits > 0 && hours <= 14 && minutes < 60;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeWord(ReadOnlySpan<byte> text, ref int at)
    {
        var start = at;
        while (at < text.Length && char.IsAsciiLetter((char)text[at]))
        {
            at++;
        }
        switch (text[start..at])
        {
            case []:
                return false;
            case [(byte)'T' or (byte)'t']:
                return HasDate;
            case [(byte)'Z' or (byte)'z']:
                OffsetS = 0;
                return HasClock;
            case var word:
                return TakeName(Encoding.ASCII.GetString(word).ToLowerInvariant());
        }
    }

    private bool TakeName(string word)
    {
        if (word is "am" or "pm")
        {
            var valid = HasClock && ClockS < 13 * 3600;
            ClockS = ClockS % 43200 + (word == "pm" ? 43200 : 0);
            return valid;
        }
        if (ZoneOffsetHours(word) is { } hours)
        {
            OffsetS ??= hours * 3600;
            return true;
        }
        if (word.Length >= 3 && Array.FindIndex(Months, month => month.StartsWith(word, StringComparison.Ordinal)) is >= 0 and var index)
        {
            namedMonth = index + 1;
            return true;
        }
        return word is "st" or "nd" or "rd" or "th" or "at" || word.Length >= 3 && Weekdays.Any(day => day.StartsWith(word, StringComparison.Ordinal));
    }

    /// <summary>Only abbreviations that mean one thing: CST, BST and IST each name several zones.</summary>
    public static int? ZoneOffsetHours(string lowerCaseWord) => lowerCaseWord switch
    {
        "utc" or "gmt" => 0,
        "cet" => 1,
        "cest" => 2,
        "edt" => -4,
        "est" => -5,
        "mdt" => -6,
        "mst" or "pdt" => -7,
        "pst" => -8,
        _ => null,
    };
}
