using System.CommandLine;
using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Commands;

internal sealed class SchemaCommand : CliCommand
{
    private readonly Option<bool> markdown = new("--markdown") { Description = "Print the reference page in place of the schema." };

    public SchemaCommand()
        : base("schema", "Print the JSON Schema of the settings, for editors.", "bridgemon schema > settings.schema.json") => Add(markdown);

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        if (arguments.GetValue(markdown))
        {
            if (arguments.GetValue(CommandLine.JsonOption))
            {
                throw new InputException("give --markdown or --json, not both");
            }
            Console.Write(SettingsReference.Build());
        }
        else
        {
            new Output(json: true).Document(SettingsSchema.Build());
        }
        return Task.CompletedTask;
    }
}
