using System.CommandLine;
using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Commands;

/// <summary>An option that takes a date or a time, and gives Unix seconds.</summary>
internal sealed class TimeOption : Option<double?>
{
    /// <param name="endsDay">True to read a date alone as the end of that day.</param>
    public TimeOption(string name, string description, bool endsDay = false)
        : base(name)
    {
        (HelpName, Description) = ("TIME", description);
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            try
            {
                return UtcTime.ToSeconds(SettingsScalars.Date(text)) + (endsDay && !text.Contains(':') ? TimeSpan.SecondsPerDay - 1e-3 : 0);
            }
            catch (FormatException e)
            {
                result.AddError($"{name}: {e.Message}");
                return null;
            }
        };
    }
}
