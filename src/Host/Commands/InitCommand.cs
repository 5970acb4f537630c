using System.CommandLine;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Commands;

internal sealed class InitCommand : CliCommand
{
    private readonly Option<string> outFile =
        new("--out") { Description = "The settings file to write.", HelpName = "FILE", DefaultValueFactory = _ => "bridge.yaml" };

    private readonly Option<string> site = new("--site") { Description = "The bridge's name. Left out, it is that of the first PATH.", HelpName = "NAME" };
    private readonly Option<bool> force = new("--force") { Description = "Replace the settings file if it exists." };
    private readonly RecordingArguments recording;

    public InitCommand()
        : base("init", "Look at recordings, and write commented settings that watch them.", "bridgemon init recordings --site north-bridge")
    {
        recording = new RecordingArguments(this, takesConfig: false);
        Add(outFile);
        Add(site);
        Add(force);
    }

    protected override async Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var (paths, file) = (recording.Paths(arguments), arguments.GetRequiredValue(outFile));
        CheckTarget(file, paths, arguments.GetValue(force));
        var input = recording.Settings(arguments).Input;
        var starter = new StarterSettings(file, arguments.GetValue(site) ?? NameOf(paths[0]), paths, input, Survey(paths, input));
        var settings = SettingsFile.Parse(starter.Text, file, forDaemon: true);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!);
        await File.WriteAllTextAsync(file, starter.Text, stop);

        if (starter.IsWindowShort)
        {
            Output.Warn($"the recordings fill a window of only {settings.Window.Length} s, so error bars will be wide. Lengthen `window` once there are longer ones");
        }
        var next = $"bridgemon run --config {ShellWord(file)}";
        output.Line($"Found:\n  {string.Join("\n  ", starter.Findings())}\nWrote {file} for the site '{settings.Site}'. Next:\n  {next}");
        output.Document(new { File = Path.GetFullPath(file), settings.Site, Window = new { settings.Window.Length, settings.Window.Step }, Next = next });
    }

    private static void CheckTarget(string file, string[] paths, bool force)
    {
        if (Directory.Exists(file) || Path.GetFileName(file) == "" || paths.Any(path => Path.GetFullPath(path) == Path.GetFullPath(file)))
        {
            throw new InputException($"--out: must name a settings file, such as bridge.yaml, and not '{file}'");
        }
        if (File.Exists(file) && !force)
        {
            throw new InputException(file, "exists already. Choose another name with --out, or replace it with --force");
        }
    }

    /// <summary>A bad file among good ones is passed over, as the daemon will set it aside.</summary>
    private static RecordingSurvey Survey(string[] paths, InputSettings input)
    {
        var unreadable = new List<InputException>();
        var survey = new RecordingSurvey(RecordingSet.ReadInTimeOrder(paths, input, Output.Warn, (_, problem) => unreadable.Add(problem)));
        if (survey.Ambient.Count + survey.Earthquakes == 0)
        {
            throw unreadable.FirstOrDefault()
                ?? new InputException(paths[0], "holds no vibration sampled at 1 Hz or more. For a table of frequencies, use `bridgemon detect`");
        }
        unreadable.ForEach(problem => Output.Warn($"passed over {problem.Message}"));
        return survey;
    }

    private static string NameOf(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        var name = Directory.Exists(full) ? Path.GetFileName(full) : Path.GetFileNameWithoutExtension(full);
        return string.Concat(name.Take(100).Select(c => char.IsLetterOrDigit(c) ? c : '-')).Trim('-') is { Length: > 0 } plain ? plain : "bridge";
    }

    private static string ShellWord(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '-' or '_') ? path : $"'{path.Replace("'", @"'\''")}'";
}
