using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BridgeMonitor.Support;

/// <summary>A program that a test starts, with its output kept. Killed on disposal.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int Sigterm = 15;
    private readonly ConcurrentQueue<string?> output = new();
    private readonly ConcurrentQueue<string?> errors = new();

    public ChildProcess(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null, string? folder = null)
    {
        // Debian keeps servers in sbin, which is not on an ordinary user's PATH.
        var inSbin = Path.Combine("/usr/sbin", program);
        var start = new ProcessStartInfo(File.Exists(inSbin) ? inSbin : program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }
        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        Process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Output => string.Join('\n', output);

    public string Errors => string.Join('\n', errors);

    /// <summary>Waits for the end and gives the exit status.</summary>
    public async Task<int> ExitAsync(double seconds = 300)
    {
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(seconds));
        return Process.ExitCode;
    }

    /// <summary>Asks it to stop, as systemd would, and gives the exit status.</summary>
    public Task<int> TerminateAsync()
    {
        _ = SendSignal(Process.Id, Sigterm);
        return ExitAsync();
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);
}
