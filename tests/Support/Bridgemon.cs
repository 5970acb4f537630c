using System.Text.Json.Nodes;
using Xunit;

namespace BridgeMonitor.Support;

internal sealed record CommandResult(int Status, string Output, string Errors);

/// <summary>Runs the real executable, as a user or a script would.</summary>
internal static class Bridgemon
{
    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, "bridgemon");

    public static ChildProcess Start(params string[] arguments) => new(Executable, arguments);

    public static async Task<CommandResult> RunAsync(params string[] arguments)
    {
        using var child = Start(arguments);
        return new(await child.ExitAsync(), child.Output, child.Errors);
    }

    /// <summary>Runs with <c>--json</c>, requires success, and gives the document.</summary>
    public static async Task<JsonNode> JsonAsync(params string[] arguments)
    {
        var result = await RunAsync([.. arguments, "--json"]);
        Assert.True(result.Status == 0, result.Errors);
        return JsonNode.Parse(result.Output)!;
    }

    /// <summary>Requires exit status 2, and gives the message.</summary>
    public static async Task<string> RefusalAsync(params string[] arguments)
    {
        var result = await RunAsync(arguments);
        Assert.True(result.Status == 2, $"Exit status {result.Status}: {result.Errors}");
        return result.Errors;
    }
}
