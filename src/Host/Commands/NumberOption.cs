using System.CommandLine;
using System.Globalization;

namespace BridgeMonitor.Host.Commands;

/// <summary>An option that takes a number within limits, and refuses anything else by name.</summary>
internal sealed class NumberOption : Option<double?>
{
    public NumberOption(Command command, string name, string unit, string description, double least, double most, bool whole = false)
        : base(name)
    {
        (HelpName, Description) = (unit, description);
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most && (!whole || double.IsInteger(value)))
            {
                return value;
            }
            result.AddError($"{name}: must be a {(whole ? "whole " : "")}number from {least:G10} to {most:G10}, not '{text}'");
            return null;
        };
        command.Add(this);
    }
}
