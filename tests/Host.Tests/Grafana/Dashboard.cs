using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BridgeMonitor.Host.Tests.Grafana;

/// <summary>One shipped dashboard, and the substitutions that Grafana makes in its queries.</summary>
internal sealed class Dashboard(string path)
{
    private readonly JsonNode json = JsonNode.Parse(File.ReadAllText(path))!;
    private readonly Dictionary<string, string> patterns = [];

    public static string Folder { get; } = Path.Combine(Repository.Root, "config", "grafana");

    public string Name => Path.GetFileName(path);

    public IEnumerable<JsonNode> Panels => Items(json["panels"]);

    public IEnumerable<JsonNode> Variables => Items(json["templating"]!["list"]);

    public IEnumerable<JsonNode> Annotations => Items(json["annotations"]!["list"]);

    /// <summary>Those of the panels and the annotations.</summary>
    public IEnumerable<JsonNode> Queries =>
        Panels.SelectMany(panel => Items(panel["targets"])).Concat(Annotations.Select(annotation => annotation["target"]!)).Select(target => target["query"]!);

    public static List<Dashboard> All() => [.. Directory.GetFiles(Path.Combine(Folder, "dashboards"), "*.json").Select(file => new Dashboard(file))];

    public void Choose(string variable, IEnumerable<string> values) => patterns[variable] = $"({string.Join('|', values.Select(Regex.Escape))})";

    /// <summary>The query as it is sent, over the time range that the dashboard opens with.</summary>
    public string Expand(JsonNode query) => patterns.Aggregate((string)query!, (text, chosen) => text.Replace($"${{{chosen.Key}:regex}}", chosen.Value))
        .Replace("$timeFilter", $"time >= {((string)json["time"]!["from"]!).Replace("now", "now()")} AND time <= now()")
        .Replace("$__interval", "10m");

    private static IEnumerable<JsonNode> Items(JsonNode? list) => list!.AsArray().OfType<JsonNode>();
}
