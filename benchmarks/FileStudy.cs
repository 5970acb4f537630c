using System.Text;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks;

/// <summary>How fast made-up tables and logs are read, in CPU time. With the argument <c>replay</c>, the memory that replaying a 2 GB table takes.</summary>
internal sealed class FileStudy : IStudy
{
    private const double StartS = 1773460800;
    private const int DistinctRows = 100_000;

    public string Name => "files";

    public async Task RunAsync(string[] arguments)
    {
        using var folder = new TempFolder();
        var path = folder["recording"];
        var headings = $"time [s],{string.Join(',', Enumerable.Range(1, 16).Select(channel => $"a{channel} [m/s2]"))}";
        var wide = Cells(16, value => $"{value / 100:G6}");
        if (arguments is ["replay"])
        {
            Write(path, 2000, headings, row => $"{row / 100.0:F2}{wide[row % DistinctRows]}");
            await ReplayAsync(path);
            return;
        }
        var narrow = Cells(3, value => $"{value / 100:F6}");
        var counts = Cells(3, value => $"{147_800 + 2000 * value:F0}");
        (string Name, string Header, Func<int, string> Row)[] kinds =
        [
            ("Table, 16 channels", headings, row => $"{row / 100.0:F2}{wide[row % DistinctRows]}"),
            ("Table, 3 channels, Unix time", "time,x [g],y [g],z [g]", row => $"{StartS + row / 100.0:F3}{narrow[row % DistinctRows]}"),
            ("Table, 3 channels, ISO dates", "time,x [g],y [g],z [g]", row =>
                $"{UtcTime.ToDate(StartS + row / 100.0):yyyy-MM-ddTHH:mm:ss.fffZ}{narrow[row % DistinctRows]}"),
            ("Table, 3 channels, decimal commas", "time;x [g];y [g];z [g]", row =>
                $"{row / 100.0:F2}{narrow[row % DistinctRows]}".Replace(',', ';').Replace('.', ',')),
            ("Table, 3 channels, all in quotes", "time,x [g],y [g],z [g]", row => $"\"{row / 100.0:F2}{narrow[row % DistinctRows].Replace(",", "\",\"")}\""),
            ("GCDC log", ";Title, http://www.gcdataconcepts.com, X2-5\n;Version, SN:1\n;Start_time, 2026-03-14, 04:00:00.000", row =>
                $"{row / 124.5:F6}{counts[row % DistinctRows]}"),
        ];
        foreach (var (name, header, row) in kinds)
        {
            Write(path, 100, header, row);
            var seconds = Enumerable.Range(0, 3).Min(_ => CpuSecondsToRead(path));
            Console.WriteLine($"{name}: {new FileInfo(path).Length / 1e6 / seconds:F0} MB/s");
        }
    }

    /// <summary>Rows of a noisy resonance, without their time.</summary>
    private static string[] Cells(int channels, Func<double, string> format)
    {
        var random = new Random(1);
        var (now, before) = (0.0, 0.0);
        return [.. Enumerable.Range(0, DistinctRows).Select(_ =>
        {
            (now, before) = (1.95 * now - 0.99 * before + 0.1 * (random.NextDouble() - 0.5), now);
            return string.Concat(Enumerable.Range(1, channels).Select(channel => $",{format(now * Math.Sin(channel) + 0.2 * (random.NextDouble() - 0.5))}"));
        })];
    }

    private static void Write(string path, int megabytes, string header, Func<int, string> row)
    {
        using var file = new StreamWriter(path, append: false, Encoding.ASCII, 1 << 16);
        file.WriteLine(header);
        for (var (index, bytes) = (0, 0L); bytes < megabytes * 1_000_000L; index++)
        {
            var line = row(index);
            file.WriteLine(line);
            bytes += line.Length + 1;
        }
    }

    private static double CpuSecondsToRead(string path) => Cpu.SecondsOf(() => _ = RecordingSet.ReadInTimeOrder([path], new(), _ => { }).Count());

    private static async Task ReplayAsync(string path)
    {
        using var replay = Bridgemon.Start("replay", path, "--json");
        var (peakBytes, cpu) = (0L, TimeSpan.Zero);
        try
        {
            for (; !replay.Process.HasExited; replay.Process.Refresh())
            {
                (peakBytes, cpu) = (Math.Max(peakBytes, replay.Process.PeakWorkingSet64), replay.Process.TotalProcessorTime);
                await Task.Delay(50);
            }
        }
        catch (InvalidOperationException)
        {
            // It ended between two looks.
        }
        var windows = await replay.ExitAsync() == 0
            ? System.Text.Json.Nodes.JsonNode.Parse(replay.Output)!["windows"]
            : throw new InvalidOperationException(replay.Errors);
        Console.WriteLine(
            $"Replay of {new FileInfo(path).Length / 1e9:F1} GB: {windows} windows in {cpu.TotalSeconds:F0} CPU seconds, at most {peakBytes / 1e6:F0} MB resident");
    }
}
