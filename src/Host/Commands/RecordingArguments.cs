using System.CommandLine;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Host.Commands;

/// <summary>The arguments of every command that reads recordings. Each flag overrides its key in the <c>input</c> section.</summary>
internal sealed class RecordingArguments
{
    private readonly Argument<string[]> paths = new("PATH") { Description = "Files, zips or folders.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> config = new("--config") { Description = "The settings file.", HelpName = "FILE" };
    private readonly Option<string> rate = new("--rate") { Description = "Samples per second of a table with no time column.", HelpName = "HZ" };
    private readonly Option<string> start = new("--start") { Description = "When a table with no date starts, such as 2026-03-01T04:00:00Z.", HelpName = "TIME" };
    private readonly Option<string> unit = new("--unit") { Description = "The unit of table columns whose heading gives none, such as g." };
    private readonly Option<string> timeZone = new("--time-zone") { Description = "The zone of times that state none, such as Europe/Berlin or +01:00.", HelpName = "ZONE" };
    private readonly Option<string> countsPerG = new("--counts-per-g") { Description = "The scale of a logger's counts.", HelpName = "N" };
    private readonly Option<string> dateOrder = new("--date-order") { Description = "How to read 01/02/2024.", HelpName = "day-first|month-first|year-first" };
    private readonly Option<string> decimalMark = new("--decimal-mark") { Description = "How to read 1,234.", HelpName = "point|comma" };

    public RecordingArguments(Command command, bool configRequired = false, bool takesConfig = true)
    {
        config.Required = configRequired;
        command.Add(paths);
        if (takesConfig)
        {
            command.Add(config);
        }
        foreach (var option in (Option[])[rate, start, unit, timeZone, countsPerG, dateOrder, decimalMark])
        {
            command.Add(option);
        }
    }

    public string[] Paths(ParseResult arguments)
    {
        var given = arguments.GetRequiredValue(paths);
        return Array.Find(given, path => path.StartsWith("--") && !Path.Exists(path)) is { } unknown
            ? throw new InputException($"there is no option {unknown}. Run `bridgemon {arguments.CommandResult.Command.Name} --help` for usage.")
            : given;
    }

    /// <summary>The settings file, or the defaults, with the flags applied.</summary>
    public SiteSettings Settings(ParseResult arguments)
    {
        var site = SettingsFile.LoadOrDefault(arguments.GetValue(config));
        var input = site.Input with
        {
            Rate = Positive(arguments, rate) ?? site.Input.Rate,
            Start = Scalar<DateTimeOffset>(arguments, start) ?? site.Input.Start,
            Unit = arguments.GetValue(unit) ?? site.Input.Unit,
            TimeZone = arguments.GetValue(timeZone) ?? site.Input.TimeZone,
            CountsPerG = Positive(arguments, countsPerG) ?? site.Input.CountsPerG,
            DateOrder = Scalar<DateOrder>(arguments, dateOrder) ?? site.Input.DateOrder,
            DecimalMark = Scalar<DecimalMark>(arguments, decimalMark) ?? site.Input.DecimalMark,
        };
        return input.Check().FirstOrDefault() is { } problem
            ? throw new InputException($"--{problem.Key.Replace('_', '-')}: {problem.Message}")
            : site with { Input = input };
    }

    /// <summary>The blocks of every path, in time order.</summary>
    public IEnumerable<SampleBlock> Read(ParseResult arguments, SiteSettings site) => RecordingSet.ReadInTimeOrder(Paths(arguments), site.Input, Output.Warn);

    /// <summary>Everything as one block on one grid.</summary>
    /// <param name="channelIds">The channels to keep, in this order; null for all.</param>
    public SampleBlock LoadWhole(ParseResult arguments, SiteSettings site, IReadOnlyList<string>? channelIds = null)
    {
        var whole = Recording.Combine(Read(arguments, site), site.Alignment, Output.Warn);
        return channelIds is null ? whole : whole.Select(channelIds);
    }

    private static double? Positive(ParseResult arguments, Option<string> option) => Scalar<double>(arguments, option) switch
    {
        (< 1e-6 or > 1e12) and var value => throw new InputException($"{option.Name}: must lie between 1e-6 and 1e12, not {value}"),
        var value => value,
    };

    public static T? Scalar<T>(ParseResult arguments, Option<string> option)
        where T : struct
    {
        try
        {
            return arguments.GetValue(option) is { } text ? (T)SettingsScalars.Parse(text, typeof(T), "") : null;
        }
        catch (FormatException e)
        {
            throw new InputException($"{option.Name}: {e.Message}");
        }
    }
}
