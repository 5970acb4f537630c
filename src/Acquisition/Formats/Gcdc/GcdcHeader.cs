using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Gcdc;

/// <summary>What the `;` lines of a Gulf Coast Data Concepts log say. They are read by tag, as their number and order vary.</summary>
internal sealed class GcdcHeader
{
    private const double NoTemperature = -999;

    public string Model { get; private set; } = "";

    public string? Serial { get; private set; }

    /// <summary>The date and time of `Start_time`, as written.</summary>
    public string? StartText { get; private set; }

    public string? Gain { get; private set; }

    public double? NominalRateHz { get; private set; }

    /// <summary>Only some models state their scale.</summary>
    public double? CountsPerG { get; private set; }

    public double? BatteryV { get; private set; }

    /// <summary>The voltage at which the logger stops.</summary>
    public double? CutoffV { get; private set; }

    public double? TemperatureC { get; private set; }

    public string? StopReason { get; private set; }

    /// <summary>The columns of Ax, Ay and Az.</summary>
    public int[] AxisColumns { get; private set; } = [1, 2, 3];

    public static bool IsTagLine(ReadOnlySpan<byte> line) => line.TrimStart(" \t\""u8) is [(byte)';', ..];

    public static bool Identifies(string line) =>
        line.TrimStart('"').StartsWith(';')
            && (line.Contains("gcdataconcepts", StringComparison.OrdinalIgnoreCase) || Fields(line) is [var tag, ..] && Is(tag, "start_time"));

    public void Take(string line)
    {
        var fields = Fields(line);
        switch (fields.FirstOrDefault()?.ToLowerInvariant())
        {
            case "title":
                Model = fields.Skip(1).FirstOrDefault(field => !field.Contains("gcdataconcepts", StringComparison.OrdinalIgnoreCase)) ?? "";
                break;
            case "start_time" when fields.Length > 1:
                // A spreadsheet with decimal commas leaves the milliseconds in a field of their own.
                StartText = fields is [_, var date, var time, var fraction, ..] && fraction.All(char.IsAsciiDigit)
                    ? $"{date} {time}.{fraction}"
                    : string.Join(' ', fields[1..].Take(2));
                break;
            case "gain":
                Gain = fields.ElementAtOrDefault(1)?.ToLowerInvariant();
                break;
            case "temperature":
                TemperatureC = NumberAfter(fields, "temperature") is { } celsius and not NoTemperature ? celsius : null;
                break;
            case "headers" or "time":
                TakeColumns(Is(fields[0], "time") ? fields : fields[1..]);
                break;
        }
        TakeLabelledFields(fields);
        if (line.IndexOf("stopping logging", StringComparison.OrdinalIgnoreCase) is >= 0 and var stop)
        {
            StopReason = line[(stop + "stopping logging".Length)..].Trim(':', ' ', ',', '"');
        }
    }

    private static string[] Fields(string line) =>
        line.Replace("\"", "").Split([',', ';', '\t'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool Is(string field, string word) => field.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static double? NumberAt(string[] fields, int index) =>
        index > 0 && index < fields.Length && double.TryParse(fields[index], out var number) && double.IsFinite(number) ? number : null;

    private static double? NumberAfter(string[] fields, string label) => NumberAt(fields, Array.FindIndex(fields, field => Is(field, label)) + 1);

    private static double? NumberBefore(string[] fields, string unit) =>
        NumberAt(fields, Array.FindIndex(fields, field => Is(field, unit)) - 1) is > 0 and var number ? number : null;

    /// <summary>These stand on different lines, and in different fields, from one model to the next.</summary>
    private void TakeLabelledFields(string[] fields)
    {
        if (Array.Find(fields, field => field.StartsWith("SN:", StringComparison.OrdinalIgnoreCase)) is { Length: > 3 } serial)
        {
            Serial = serial[3..].Trim();
        }
        NominalRateHz ??= NumberBefore(fields, "Hz");
        BatteryV = NumberAfter(fields, "Vbat") / 1000 ?? BatteryV;
        CutoffV = NumberAfter(fields, "EOL") / 1000 ?? CutoffV;
        var inMilliG = Array.FindIndex(fields, field => Is(field, "units")) is >= 0 and var units && Is(fields.ElementAtOrDefault(units + 1) ?? "", "mg");
        CountsPerG ??= inMilliG ? 1000 : NumberBefore(fields, "counts/g");
    }

    private void TakeColumns(string[] names)
    {
        int[] columns = [.. "xyz".Select(axis => Array.FindIndex(names, name => Is(name, $"A{axis}")))];
        AxisColumns = Array.TrueForAll(columns, column => column > 0) ? columns : AxisColumns;
    }

    /// <summary>The start on the logger's own clock, in seconds since its 1970; null where the header has none that can be read.</summary>
    public double? LocalStartS(DateOrder? order) =>
        Stamp.TryParse(System.Text.Encoding.UTF8.GetBytes(StartText ?? ""), out var stamp) && stamp is { HasDate: true, HasClock: true }
            && (order ?? stamp.EvidentOrder) is { } known
            ? stamp.MidnightS(known) + stamp.ClockS
            : null;
}
