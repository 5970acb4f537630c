using System.CommandLine;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Export;
using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Host.Commands;

internal sealed class ExportCommand : CliCommand
{
    private const string Trends = "trends";
    private const string Samples = "samples";
    private readonly Argument<string> what = new("WHAT") { Description = "What to write.", DefaultValueFactory = _ => Trends };
    private readonly Option<string> target = new("--out") { Description = "The file to write.", HelpName = "CSV", Required = true };
    private readonly TimeOption from = new("--from", "The earliest time, such as 2026-03-01T04:00Z. UTC unless it says.");
    private readonly TimeOption to = new("--to", "The latest time. A date alone is the start of that day.");
    private readonly Option<string> measurements = new("--measurements") { Description = "For trends: only these, such as mode,parameter.", HelpName = "a,b" };
    private readonly Option<string> channels = new("--channels") { Description = "For samples: only these channels.", HelpName = "a,b" };
    private readonly Option<string> eventId = new("--event") { Description = "For samples: a stored earthquake's record, not the journal.", HelpName = "ID" };
    private readonly DataArguments data;

    public ExportCommand()
        : base("export", "Write trends or raw samples as CSV, even while the daemon runs.",
            "bridgemon export trends --config site.yaml --measurements mode --from 2026-03-01 --out modes.csv")
    {
        Add(what.AcceptOnlyFromAmong(Trends, Samples));
        data = new DataArguments(this);
        foreach (var option in (Option[])[target, from, to, measurements, channels, eventId])
        {
            Add(option);
        }
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var wantsTrends = arguments.GetValue(what) == Trends;
        if (Array.Find(wantsTrends ? [channels, eventId] : [measurements], (Option<string> option) => arguments.GetValue(option) is not null) is { } stray)
        {
            throw new InputException($"{stray.Name} goes with `export {(wantsTrends ? Samples : Trends)}`");
        }
        var range = (FromS: arguments.GetValue(from) ?? double.MinValue, ToS: arguments.GetValue(to) ?? double.MaxValue);
        if (range.FromS > range.ToS)
        {
            throw new InputException("--from is later than --to");
        }

        using var folder = data.Open(arguments);
        var path = arguments.GetRequiredValue(target);
        folder.RefuseToOverwrite(path);
        long rows = 0;
        WholeFile.Write(path, file =>
        {
            using var text = new StreamWriter(file, leaveOpen: true) { NewLine = "\n" };
            rows = wantsTrends
                ? Write(text, new TrendExport(folder.Store, Names(arguments, measurements), range.FromS, range.ToS))
                : Write(text, new SampleExport(Blocks(folder, arguments.GetValue(eventId)), Names(arguments, channels), range.FromS, range.ToS));
        });
        if (rows == 0)
        {
            Output.Warn($"{folder.Root} holds no {arguments.GetValue(what)} for that time");
        }
        output.Line($"Wrote {rows} rows to {path}.");
        output.Document(new { Path = path, Rows = rows });
        return Task.CompletedTask;
    }

    private static IEnumerable<SampleBlock> Blocks(DataFolder folder, string? eventId)
    {
        if (eventId is not null)
        {
            return folder.Store.Events.Record(eventId) is { } record
                ? [record]
                : throw new InputException($"No samples are stored for '{eventId}'. `bridgemon events` lists the events.");
        }
        // The journal is read twice, and once is enough to hear of any damage.
        var told = new HashSet<string>();
        return JournalReader.Read(folder.JournalPath, warning =>
        {
            if (told.Add(warning))
            {
                Output.Warn(warning);
            }
        });
    }

    private static long Write(TextWriter text, TrendExport trends)
    {
        new CsvWriter(text).WriteHeader(trends.Headings);
        long rows = 0;
        foreach (var cells in trends.Rows(CsvWriter.Quote))
        {
            text.WriteLine(string.Join(',', cells));
            rows++;
        }
        return rows;
    }

    private static long Write(TextWriter text, SampleExport samples)
    {
        var csv = new CsvWriter(text);
        csv.WriteHeader(["time [s]", .. samples.Channels.Select(CsvWriter.Heading)]);
        long rows = 0;
        foreach (var (timeS, values) in samples.Rows())
        {
            csv.WriteRow(timeS, values);
            rows++;
        }
        return rows;
    }

    private static string[] Names(ParseResult arguments, Option<string> option) =>
        arguments.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
}
