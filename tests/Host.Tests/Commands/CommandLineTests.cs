using System.CommandLine;
using BridgeMonitor.Host.Commands;

namespace BridgeMonitor.Host.Tests.Commands;

public sealed class CommandLineTests
{
    [Fact]
    public void Every_command_has_an_example_that_parses_as_that_command()
    {
        var root = CommandLine.Root();

        Assert.All(Below(root), command =>
        {
            var example = Assert.IsAssignableFrom<CliCommand>(command).Example;
            var parsed = root.Parse(example.Split(" > ")[0]["bridgemon ".Length..]);
            Assert.Empty(parsed.Errors);
            Assert.Contains(parsed.CommandResult.Command, Below(command).Append(command));
        });
    }

    [Fact]
    public async Task Help_ends_with_the_example() => Assert.Contains("Example:\n  bridgemon run --config", (await Bridgemon.RunAsync("run", "--help")).Output);

    [Theory]
    [InlineData("replai", "--help")]
    [InlineData("run", "--config")]
    [InlineData("replay absent.csv", "absent.csv: there is no such file")]
    [InlineData("replay . --window 0", "--window")]
    [InlineData("check --config absent.yaml", "bridgemon init")]
    public async Task Bad_usage_exits_with_2_and_no_stack_trace(string arguments, string advice)
    {
        var message = await Bridgemon.RefusalAsync(arguments.Split(' '));

        Assert.Contains(advice, message);
        Assert.DoesNotContain("   at ", message);
    }

    private static IEnumerable<Command> Below(Command command) => command.Subcommands.SelectMany(child => Below(child).Prepend(child));
}
