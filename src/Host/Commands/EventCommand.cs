using System.CommandLine;
using System.Text.Json;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Host.Reports;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Seismic.Estimation;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Host.Commands;

internal sealed class EventCommand : CliCommand
{
    /// <summary>No earthquake lasts this long, so the paths hold more than one.</summary>
    private const double LongestEventS = 7200;

    private readonly RecordingArguments recording;
    private readonly Option<string> target = new("--out") { HelpName = "CSV", Description = "Write each support's acceleration. Needs a model." };
    private readonly Option<string> page = new("--report") { HelpName = "FILE.html", Description = "Write one self-contained page with plots." };
    private readonly Option<string> method = new("--method") { HelpName = "auto|likelihood|recursive|unscented", Description = "The model's estimator." };

    public EventCommand()
        : base("event", "Report what the bridge felt in one earthquake and, with a model, estimate its parameters and support motions.",
            "bridgemon event record.zip --config site.yaml --report event.html")
    {
        recording = new(this);
        Add(target);
        Add(page);
        Add(method);
    }

    public static void Print(EventReport report, Output output)
    {
        var document = JsonSerializer.SerializeToNode(report, Json.Options)!.AsObject();
        document.Insert(0, "parameters", JsonSerializer.SerializeToNode(report.Model?.Parameters ?? new Dictionary<string, Estimate>(), Json.Options));
        output.Document(document);
        output.Line($"{report.When()}. {report.Summary()}");
        foreach (var table in EventTables.Of(report))
        {
            output.Table(table.Headings, table.Rows);
        }
        foreach (var note in report.AllNotes())
        {
            Output.Warn(note);
        }
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = recording.Settings(arguments);
        var model = site.BuildModel();
        var (csvPath, chosen) = (arguments.GetValue(target), RecordingArguments.Scalar<EstimationMethod>(arguments, method));
        if (model is null && (csvPath is not null || chosen is not null))
        {
            throw new InputException(
                $"{(csvPath is null ? method.Name : target.Name)} needs a structural model: give --config a settings file with a `model` section");
        }
        var record = Load(arguments, site);
        var estimation = site.Earthquake.Estimation with { Method = chosen ?? site.Earthquake.Estimation.Method };
        var assessment = model is null ? null : ModelAssessment.Run(record, model, estimation);
        var report = EventAnalysis.Analyse(record, site.Earthquake.WithGround(model)) with { Model = assessment?.Report };

        if (arguments.GetValue(page) is { } pagePath)
        {
            EventPage.Of(report, record, assessment).Save(pagePath);
        }
        if (csvPath is not null && assessment is { Motions: { } motions })
        {
            CsvWriter.Write(csvPath, motions);
        }
        Print(report, output);
        if (csvPath is not null && assessment is { Refused: true })
        {
            throw new InputException(record.File?.Name, $"there are no support motions to write: {assessment.Report.Problem}.");
        }
        if (csvPath is not null && assessment is { Motions: null })
        {
            Output.Warn($"{csvPath} was not written, since there is no estimate of the support motions");
        }
        return Task.CompletedTask;
    }

    private SampleBlock Load(ParseResult arguments, SiteSettings site)
    {
        var blocks = new List<SampleBlock>();
        foreach (var block in recording.Read(arguments, site))
        {
            blocks.Add(block);
            if (block.StartS - blocks[0].StartS > LongestEventS)
            {
                throw new InputException(
                    block.File?.Name, "the data spans more than two hours, and `event` takes one earthquake. `bridgemon replay` goes through many");
            }
        }
        return Recording.Combine(blocks, site.Alignment, Output.Warn);
    }
}
