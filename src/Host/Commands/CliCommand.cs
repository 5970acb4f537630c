using System.CommandLine;

namespace BridgeMonitor.Host.Commands;

/// <summary>A command of <c>bridgemon</c>. Every subclass is offered; each declares its options in its constructor.</summary>
internal abstract class CliCommand : Command
{
    protected CliCommand(string name, string summary, string example)
        : base(name, summary)
    {
        Example = example;
        SetAction(async (arguments, stop) =>
        {
            await RunAsync(arguments, new Output(arguments.GetValue(CommandLine.JsonOption)), stop);
            return 0;
        });
    }

    /// <summary>A whole command line, shown by <c>--help</c>.</summary>
    public string Example { get; }

    /// <summary>Throws <see cref="InputException"/> for anything that the user can put right.</summary>
    protected abstract Task RunAsync(ParseResult arguments, Output output, CancellationToken stop);
}
