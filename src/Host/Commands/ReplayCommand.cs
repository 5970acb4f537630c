using System.CommandLine;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Storage;
using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Influx;
using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Host.Commands;

internal sealed class ReplayCommand : CliCommand
{
    private readonly RecordingArguments recording;
    private readonly AnalysisOptions analysis;
    private readonly Option<string> data = new("--data") { Description = "Keep the results in this data folder. Without it, nothing is left behind.", HelpName = "DIR" };
    private readonly NumberOption window;
    private readonly NumberOption step;
    private readonly NumberOption baselineWindows;

    public ReplayCommand()
        : base("replay", "Take recordings, or a data folder's journal, through the daemon's pipeline.", "bridgemon replay recordings --window 600 --baseline-windows 144")
    {
        recording = new(this);
        analysis = new(this);
        Add(data);
        window = new(this, "--window", "S", "Seconds of data in one analysis.", 1, 86400);
        step = new(this, "--step", "S", "Seconds from one window to the next. Left out, it is the window's length.", 0.1, 604800);
        baselineWindows = new(this, "--baseline-windows", "N", "Learn the baseline from the first N windows.", BaselineSettings.FewestWindows, 1_000_000, whole: true);
    }

    protected override async Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = Settings(arguments);
        var model = site.BuildModel();
        var unreadable = new List<InputException>();
        var blocks = Read(recording.Paths(arguments), site.Input, unreadable);
        using var folder = arguments.GetValue(data) is { } path ? DataFolder.Claim(path, site.Site, site.Influxdb is not null) : null;
        using var store = folder?.Store ?? Store.Temporary(site.Site);

        var replay = new Replay(new PipelineContext(site, model, store, TimeProvider.System, new WarningLog()));
        await replay.RunAsync(blocks, Output.Progress, stop);
        if (replay.Blocks == 0)
        {
            throw unreadable.Count == 1 ? unreadable[0] : new InputException("there is no readable recording to replay");
        }
        if (folder is not null && site.Influxdb is not null)
        {
            using var courier = new InfluxCourier(site.Influxdb, store.Outbox, Output.Warn);
            if (!await courier.DrainAsync(stop))
            {
                Output.Warn($"InfluxDB: {courier.Problem} The trends wait in {folder.Root} for the next run.");
            }
        }
        ReplaySummary.Print(replay, store, [.. unreadable.Select(problem => problem.Message)], output);
    }

    private SiteSettings Settings(ParseResult arguments)
    {
        var site = recording.Settings(arguments);
        var lengthS = arguments.GetValue(window) ?? site.Window.Length;
        var stepS = arguments.GetValue(step) ?? lengthS;
        var windows = arguments.GetValue(baselineWindows);
        return site with
        {
            Window = site.Window with { Length = lengthS, Step = stepS },
            Analysis = analysis.Apply(arguments, site.Analysis),
            Baseline = windows is null ? site.Baseline : site.Baseline with { Windows = (int)windows },
            // Old news must not wake anybody.
            Alerts = site.Alerts with { Subscribers = [] },
        };
    }

    private static IEnumerable<SampleBlock> Read(string[] paths, InputSettings input, List<InputException> unreadable)
    {
        if (paths is [var only] && JournalReader.Locate(only) is { } journal)
        {
            return JournalReader.Read(journal, Output.Warn);
        }
        if (Array.Find(paths, path => !Path.Exists(path)) is { } missing)
        {
            throw new InputException(missing, "there is no such file or folder");
        }
        // A file that was asked for by name must be read. One among a folder's is passed over, as the daemon would.
        return RecordingSet.ReadInTimeOrder(paths, input, Output.Warn, paths is [var path] && File.Exists(path) ? null : (_, problem) =>
        {
            unreadable.Add(problem);
            Output.Warn($"passed over {problem.Message}");
        });
    }
}
