using System.Text;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace BridgeMonitor.Host.Configuration;

/// <summary>Reads a settings file, and reports everything wrong with it at once.</summary>
internal static partial class SettingsFile
{
    private const int LargestBytes = 16 << 20;

    /// <summary>The defaults, for commands run without <c>--config</c>.</summary>
    public static SiteSettings LoadOrDefault(string? path) => path is null ? new SiteSettings { Site = "bridge" } : Load(path);

    /// <param name="forDaemon">Also require what only <c>run</c> needs.</param>
    public static SiteSettings Load(string path, bool forDaemon = false) => Parse(ReadText(path), path, forDaemon);

    public static SiteSettings Parse(string yaml, string path, bool forDaemon = false)
    {
        var binder = new SettingsBinder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var root = ParseYaml(yaml, path);
        var settings = binder.Bind(root, typeof(SiteSettings), "") as SiteSettings;
        if (forDaemon && settings is { Sources.Count: 0 } && !binder.Problems.Any(problem => problem.Text.StartsWith("sources")))
        {
            binder.Report("sources", "at least one is required, such as { type: folder, path: ./inbox }");
        }
        var problems = binder.Problems.Select(problem => $"{path}, line {problem.Line}: {problem.Text}").ToList();
        return problems.Count switch
        {
            0 => settings!,
            1 => throw new InputException(problems[0]),
            _ => throw new InputException($"{problems.Count} problems in the settings\n{string.Join('\n', problems)}"),
        };
    }

    private static string ReadText(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, "there is no such settings file. `bridgemon init` writes one.");
        }
        if (new FileInfo(path).Length > LargestBytes)
        {
            throw new InputException(path, $"is larger than {LargestBytes >> 20} MB, so it is not a settings file");
        }
        var text = File.ReadAllText(path, Encoding.UTF8);
        var lines = text.Split('\n');
        // A comment in a legacy code page does no harm; a value would be misread.
        var garbled = Array.FindIndex(lines, line => line.Contains('\0') || line.Split(" #")[0].Contains('\uFFFD') && !line.TrimStart().StartsWith('#'));
        return garbled < 0 ? text : throw new InputException(path, garbled + 1, "is not UTF-8 text; save the file as UTF-8");
    }

    private static YamlNode ParseYaml(string yaml, string path)
    {
        var stream = new YamlStream();
        try
        {
            stream.Load(new StringReader(yaml.TrimEnd('\x1a')));
        }
        catch (YamlException e)
        {
            // The parser blames these on another line, and an editor does not show them.
            if (UnseenSpace().Match(yaml) is { Success: true } unseen)
            {
                var what = unseen.Value.EndsWith('\t') ? "a tab" : "a no-break space";
                throw new InputException(path, yaml.AsSpan(0, unseen.Index).Count('\n') + 1, $"not valid YAML: this line has {what} where only plain spaces will do");
            }
            throw new InputException(path, e.Start.Line, $"not valid YAML: {e.Message} Indent with spaces, and quote values that hold ': ' or ' #'.");
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException)
        {
            throw new InputException(path, $"not valid YAML: {e.Message} Check that every bracket and quote is closed.");
        }
        return stream.Documents.Count switch
        {
            0 => throw new InputException(path, 1, "is empty; it needs at least `site` and one source"),
            1 => stream.Documents[0].RootNode,
            _ => throw new InputException(path, stream.Documents[1].RootNode.Start.Line, "a second YAML document starts here; one file describes one bridge"),
        };
    }

    [GeneratedRegex(@"^ *(\t|\u00a0|[\w -]+:\u00a0)(?=[^\S\n]*[^\s#])", RegexOptions.Multiline)]
    private static partial Regex UnseenSpace();
}
