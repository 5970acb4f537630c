namespace BridgeMonitor.Acquisition.Tests.Formats;

/// <summary>Small made-up files in each format.</summary>
internal static class MadeFiles
{
    /// <summary>2026-03-14T04:00:00Z.</summary>
    public const double StartS = 1773460800;

    public static double Wave(int row) => Math.Round(Math.Sin(row), 4);

    /// <summary>Rows at 100 Hz, in Unix time.</summary>
    public static string TableRows(int first, int count, double startS = StartS) =>
        FileReading.Lines(count, row => $"{startS + (first + row) / 100.0:F2},{Wave(first + row)}");

    public static string Table(int rows, double startS = StartS, string channel = "a") => $"time,{channel} [m/s2]\n" + TableRows(0, rows, startS);

    public static string LogHeader(string model = "X16-1D", string start = "2026-03-14, 04:00:00.000", string serial = "CCDC1") => $"""
        ;Title, http://www.gcdataconcepts.com, {model}
        ;Version, 1, SN:{serial}
        ;Start_time, {start}
        ;Uptime, 4,sec,  Vbat, 4100, mv, EOL, 3500, mv
        ;SampleRate, 50,Hz
        ;Time, Ax, Ay, Az

        """.ReplaceLineEndings("\n");

    /// <summary>Rows at 51.2 Hz, whatever the header says.</summary>
    public static string LogRows(int count, int gravity = 2048, Func<double, string>? stamp = null) =>
        FileReading.Lines(count, row => $"{stamp?.Invoke(row / 51.2) ?? $"{row / 51.2:F6}"},{row % 7},{-(row % 5)},{row % 3 - 1 - gravity}");

    /// <summary>A V2 channel of 16 points at 50 Hz, whose point n is n cm/s2.</summary>
    public static string Corrected(int channel = 1)
    {
        string Series(string name, string unit) =>
            $"   16 points of {name} data equally spaced at  .020 sec, in {unit}. (8f10.3)\n" + Fields(16, 8, point => $"{point,10:F3}");
        string[] text =
        [
            "Corrected accelerogram", "Uncorrected Accelerogram Data", "Made-up earthquake", "", "Start time:  3/14/26, 04:00:00.0 UTC", "Station No. 12345",
            "Made-up bridge", $"Chan {channel,2}: Up    Location: Deck",
        ];
        return FileReading.Lines(25, line => text.ElementAtOrDefault(line) ?? "") + Fields(100, 16, _ => "    0") + Fields(100, 8, _ => "      .000")
            + Series("accel", "cm/sec2") + Series("veloc", "cm/sec") + Series("displ", "cm") + "/&\n";
    }

    private static string Fields(int count, int perLine, Func<int, string> field) =>
        string.Concat(Enumerable.Range(0, count).Select(field).Chunk(perLine).Select(line => string.Concat(line) + "\n"));
}
