using System.CommandLine;

namespace BridgeMonitor.Host.Commands;

/// <summary>An option that takes channel ids with commas between, each once.</summary>
internal sealed class ChannelsOption : Option<string[]?>
{
    public ChannelsOption(Command command, string name, string description)
        : base(name)
    {
        (HelpName, Description, Arity) = ("a,b", description, ArgumentArity.ExactlyOne);
        CustomParser = result =>
        {
            var ids = result.Tokens[0].Value.Split(',', StringSplitOptions.TrimEntries);
            if (ids.Contains("") || ids.Distinct().Count() < ids.Length)
            {
                result.AddError($"{name} must name each channel once, with commas between, such as a1,a2");
            }
            return ids;
        };
        command.Add(this);
    }
}
