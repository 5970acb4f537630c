using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Modal;

/// <summary>
/// CPU seconds of identification beside those of the NumPy baseline's bare poles, on the same data and one thread each.
/// Its argument is a published <c>bridgemon</c> for the rows that time a command, or the name of a case, to print that case's seconds alone.
/// </summary>
internal sealed class SpeedStudy : IStudy
{
    private const int Repeats = 9;
    private const int ReplayWindows = 10;

    public string Name => "modal-speed";

    public async Task RunAsync(string[] arguments)
    {
        if (arguments is [var name] && Workload.Cases.ContainsKey(name))
        {
            Console.WriteLine(MedianCpuS(name));
            return;
        }
        var executable = arguments.FirstOrDefault() ?? Bridgemon.Executable;
        using var folder = new TempFolder();
        var baselines = new Dictionary<char, double?>();
        foreach (var workload in (Workload[])[Workload.S, Workload.L])
        {
            baselines[workload.Name[0]] = await BaselineAsync(workload, Save(workload.Record(), folder[$"{workload.Name}.csv"]));
        }
        Console.WriteLine("| Case | CPU s | Baseline, CPU s | Ratio |");
        foreach (var one in Workload.Cases.Keys)
        {
            Print(one, await InChildAsync(one, managed: false));
        }
        Print("S, without OpenBLAS", await InChildAsync("S", managed: true));
        Print("L, without OpenBLAS", await InChildAsync("L", managed: true));

        var table = Save(Workload.S.Record(ReplayWindows * Workload.WindowS), folder["long.csv"]);
        var (replayS, _) = await CommandAsync([executable, "replay", table, "--window", "600", .. Workload.S.Options]);
        var (firstS, _) = await CommandAsync([executable, "replay", folder["S.csv"], "--window", "600", .. Workload.S.Options]);
        Print($"S in replay, the mean of {ReplayWindows} windows with start-up", replayS / ReplayWindows);
        Print("S in replay, each window after the first", (replayS - firstS) / (ReplayWindows - 1));
        Print("S in modes, the whole process", (await CommandAsync([executable, "modes", folder["S.csv"], .. Workload.S.Options])).CpuS);
        var (cpuS, peakMB) = await CommandAsync([executable, "modes", folder["L.csv"], .. Workload.L.Options]);
        Print("L in modes, the whole process", cpuS);
        Console.WriteLine($"Peak memory of modes on L: {peakMB:F0} MB");

        void Print(string row, double seconds) => Console.WriteLine($"| {row} | {seconds:F3} | {baselines[row[0]]:F3} | {seconds / baselines[row[0]]:F2} |");
    }

    private static string Save(SampleBlock record, string path)
    {
        CsvWriter.Write(path, record);
        return path;
    }

    // The median leaves out the first runs, which compile.
    private static double MedianCpuS(string name)
    {
        var identify = Workload.Cases[name]();
        return Enumerable.Range(0, 2 * Repeats).Select(_ => Cpu.SecondsOf(() => identify())).Order().ElementAt(Repeats);
    }

    // The kernels are chosen once in a process.
    private async Task<double> InChildAsync(string name, bool managed)
    {
        using var child = new ChildProcess(Environment.ProcessPath!, [Name, name], new Dictionary<string, string> { [Dense.ManagedOnlyVariable] = managed ? "1" : "0" });
        return await child.ExitAsync() == 0 ? double.Parse(child.Output) : throw new InvalidOperationException(child.Errors);
    }

    private static async Task<double?> BaselineAsync(Workload workload, string table)
    {
        var script = Path.Combine(Repository.Root, "..", "shared", "baseline", "ssi_numpy.py");
        if (!File.Exists(script))
        {
            Console.Error.WriteLine($"The baseline is left out: there is no {script}.");
            return null;
        }
        using var child = new ChildProcess("/usr/bin/python3", [script, table, $"{workload.BlockRows}", $"{workload.MaxOrder}"]);
        return await child.ExitAsync() == 0 ? double.Parse(child.Output) : throw new InvalidOperationException(child.Errors);
    }

    private static async Task<(double CpuS, double PeakMB)> CommandAsync(string[] command)
    {
        using var child = new ChildProcess("/usr/bin/time", ["-f", "%U %S %M", .. command, "--json"]);
        var figures = await child.ExitAsync() == 0
            ? Array.ConvertAll(child.Errors.Trim().Split('\n')[^1].Split(' '), double.Parse)
            : throw new InvalidOperationException(child.Errors);
        return (figures[0] + figures[1], figures[2] * 1024 / 1e6);
    }
}
