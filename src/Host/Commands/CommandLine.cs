using System.CommandLine;
using System.CommandLine.Help;

namespace BridgeMonitor.Host.Commands;

/// <summary>Parses the arguments, runs the command, and turns its outcome into an exit status.</summary>
internal static class CommandLine
{
    private const int Failed = 1;
    private const int BadInput = 2;

    public static Option<bool> JsonOption { get; } = new("--json") { Description = "Print one JSON document, in SI units.", Recursive = true };

    public static async Task<int> RunAsync(string[] args)
    {
        var parsed = Root().Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        List<string> errors = [.. parsed.Errors.Select(error => error.Message)];
        // An unset variable in a script leaves one.
        if (errors.Count == 0 && Array.IndexOf(args, "") is > 0 and var empty)
        {
            errors.Add($"the argument after {args[empty - 1]} is empty");
        }
        if (errors.Count > 0 && parsed.Action is not HelpAction)
        {
            foreach (var error in errors)
            {
                Console.Error.WriteLine($"error: {error}");
            }
            Console.Error.WriteLine($"Run `bridgemon {(parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ")}--help` for usage.");
            return BadInput;
        }

        try
        {
            var status = await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            if (parsed.Action is HelpAction && parsed.CommandResult.Command is CliCommand command)
            {
                Console.WriteLine($"Example:\n  {command.Example}");
            }
            return status;
        }
        catch (Exception e) when (e is InputException or FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"error: {e.Message}");
            return BadInput;
        }
        catch (Exception e)
        {
            Console.Error.WriteLine(Environment.GetEnvironmentVariable("BRIDGEMON_DEBUG") is null
                ? $"error: {e.Message}\nIf the cause is not plain, run again with BRIDGEMON_DEBUG=1 and report what it prints."
                : e.ToString());
            return Failed;
        }
    }

    public static RootCommand Root()
    {
        var root = new RootCommand("Watches a bridge's modes, loads and stiffnesses, and says when they change.") { JsonOption };
        var commands = typeof(CliCommand).Assembly.GetTypes()
            .Where(type => type is { IsAbstract: false, IsNested: false } && type.IsSubclassOf(typeof(CliCommand)))
            .Select(type => (CliCommand)Activator.CreateInstance(type)!);
        foreach (var command in commands.OrderBy(command => command.Name))
        {
            root.Add(command);
        }
        return root;
    }
}
