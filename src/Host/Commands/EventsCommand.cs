using System.CommandLine;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Reports;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Commands;

internal sealed class EventsCommand : CliCommand
{
    private readonly Argument<string[]> archive =
        new("PATH") { Description = "Files, zips or folders of CSMIP or COSMOS records.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> config =
        new("--config") { HelpName = "F", Description = "The settings file. Its data folder is searched, if there is one yet." };
    private readonly Option<string> data = new("--data") { HelpName = "DIR", Description = "The data folder to search, in place of the one in the settings." };
    private readonly Option<string> station = new("--station") { Description = "A station's number, or part of its name." };
    private readonly TimeOption from = new("--from", "The earliest start, such as 2022-12-20. UTC unless it says.");
    private readonly TimeOption to = new("--to", "The latest start. A date alone includes that day.", endsDay: true);
    private readonly Option<string> id = new("--id") { Description = "Show this stored event's whole report." };
    private readonly Option<string> page = new("--report") { HelpName = "FILE.html", Description = "With --id: write its page." };
    private readonly NumberOption minPeak;
    private readonly NumberOption maxPeak;
    private readonly NumberOption minChannels;
    private readonly NumberOption maxChannels;

    public EventsCommand()
        : base("events", "Search the stored earthquakes and an archive of strong-motion records.",
            "bridgemon events archive/ --station 89324 --from 2020-01-01 --min-peak-g 0.1 --min-channels 10")
    {
        Add(archive);
        foreach (var option in (Option[])[config, data, station, from, to, id, page])
        {
            Add(option);
        }
        minPeak = new(this, "--min-peak-g", "G", "The least peak acceleration, on any channel.", 0, 1000);
        maxPeak = new(this, "--max-peak-g", "G", "The largest.", 0, 1000);
        minChannels = new(this, "--min-channels", "N", "The fewest channels.", 0, 100000, whole: true);
        maxChannels = new(this, "--max-channels", "N", "The most.", 0, 100000, whole: true);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var paths = arguments.GetValue(archive) ?? [];
        if (Array.Find(paths, path => path.StartsWith("--") && !Path.Exists(path)) is { } unknown)
        {
            throw new InputException($"there is no option {unknown}. Run `bridgemon events --help` for usage.");
        }
        var site = SettingsFile.LoadOrDefault(arguments.GetValue(config));
        var configured = arguments.GetValue(config) is not null;
        var searchesSite = configured && (paths.Length == 0 || File.Exists(Path.Combine(site.Data, DataFolder.StoreName)));
        var root = arguments.GetValue(data) ?? (searchesSite ? site.Data : null);
        using var folder = root is null ? null : DataFolder.Open(root, configured ? site.Site : null);
        if (folder is null && (paths.Length == 0 || arguments.GetValue(id) is not null))
        {
            throw new InputException($"Name the data folder with --config FILE or --data DIR{(paths.Length == 0 ? ", or an archive of records" : "")}.");
        }
        if (arguments.GetValue(id) is { } wanted)
        {
            Show(folder!, wanted, arguments.GetValue(page), output);
        }
        else if (arguments.GetValue(page) is not null)
        {
            throw new InputException("--report goes with --id. For a record in a file, use `bridgemon event PATH --report FILE.html`.");
        }
        else
        {
            Print([.. Search(arguments, folder?.Store, paths, site.Earthquake).OrderBy(entry => entry.Start)], output);
        }
        return Task.CompletedTask;
    }

    private static void Show(DataFolder folder, string id, string? pagePath, Output output)
    {
        var stored = folder.Store.Events.Find(id) ?? throw new InputException(folder.Root, $"there is no event '{id}'. Without --id, this command lists them");
        var report = Json.Read<EventReport>(stored.ReportJson);
        if (pagePath is not null)
        {
            folder.RefuseToOverwrite(pagePath);
            EventPage.Of(report, folder.Store.Events.Record(id)).Save(pagePath);
        }
        EventCommand.Print(report, output);
    }

    private static Func<double, bool> Range(ParseResult arguments, Option<double?> least, Option<double?> most) =>
        (arguments.GetValue(least) ?? double.MinValue, arguments.GetValue(most) ?? double.MaxValue) is var (low, high) && low <= high
            ? value => value >= low && value <= high
            : throw new InputException($"{least.Name} lies beyond {most.Name}");

    private static void Print(List<CatalogueEntry> entries, Output output)
    {
        output.Document(new { Events = entries });
        if (entries.Count > 0)
        {
            output.Table(["Start (UTC)", "Station", "Channels", "Peak g", "On the ground g", "Stored as, or file"], entries.Select(entry => new[]
            {
                $"{entry.Start:yyyy-MM-dd HH:mm:ss}{(entry.StartApproximate ? " ~" : "")}", $"{entry.Station} {entry.StationName}", $"{entry.ChannelCount}",
                $"{entry.PeakAcceleration / Units.StandardGravity:F3}", $"{entry.PeakGroundAcceleration / Units.StandardGravity:F3}",
                entry.Id ?? entry.Source ?? "",
            }));
        }
        output.Line(entries.Count == 1 ? "1 event matches." : $"{entries.Count} events match.");
    }

    /// <summary>Null, with a warning, for a record whose data is damaged.</summary>
    private static CatalogueEntry? Measure(StrongMotionRecord record, EarthquakeSettings settings)
    {
        try
        {
            return CatalogueEntry.Of(record.Load(), record.StartS, settings) with { StationName = record.StationName, Title = record.Title };
        }
        catch (InputException e)
        {
            Output.Warn($"passed over {e.Message}");
            return null;
        }
    }

    private IEnumerable<CatalogueEntry> Search(ParseResult arguments, Store? store, string[] paths, EarthquakeSettings settings)
    {
        var (inTime, inPeak, inChannels) = (Range(arguments, from, to), Range(arguments, minPeak, maxPeak), Range(arguments, minChannels, maxChannels));
        var wanted = arguments.GetValue(station)?.Trim();
        // COSMOS puts the network before a station's number.
        bool IsAt(string? code, string? name) => wanted is null || name?.Contains(wanted, StringComparison.OrdinalIgnoreCase) == true
            || $"-{code}".EndsWith($"-{wanted}", StringComparison.OrdinalIgnoreCase);

        var stored = (store?.Events.Search(new() { FromS = arguments.GetValue(from), ToS = arguments.GetValue(to) }) ?? [])
            .Where(quake => IsAt(quake.Station, store!.Site))
            .Select(quake => CatalogueEntry.Of(Json.Read<EventReport>(quake.ReportJson)));
        // The headers settle all but the peak, so only the records that pass them are read.
        var archived = StrongMotionArchive.Records(paths, Output.Warn)
            .Where(record => IsAt(record.Station, record.StationName) && inTime(record.StartS) && inChannels(record.Headers.Count))
            .AsParallel().AsOrdered().Select(record => Measure(record, settings)).OfType<CatalogueEntry>();
        return stored.Concat(archived).Where(entry => inChannels(entry.ChannelCount) && inPeak(entry.PeakAcceleration / Units.StandardGravity));
    }
}
