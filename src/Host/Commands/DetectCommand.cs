using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Alerts;
using BridgeMonitor.Host.Reports;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Storage.Database;

namespace BridgeMonitor.Host.Commands;

internal sealed class DetectCommand : CliCommand
{
    private readonly Option<int> baselineRows = new("--baseline-rows") { Description = "How many rows at the top show the healthy bridge.", HelpName = "N", Required = true };
    private readonly Option<string> report = new("--report") { Description = "Draw the control chart in this file.", HelpName = "FILE.html" };
    private readonly RecordingArguments recording;

    public DetectCommand()
        : base("detect", "Look for changes of stiffness in a table of frequencies and temperatures.", "bridgemon detect history.csv --baseline-rows 8760 --report chart.html")
    {
        recording = new RecordingArguments(this);
        Add(baselineRows);
        Add(report);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var path = recording.Paths(arguments) is [var only] ? only : throw new InputException("`detect` reads one table; join the files first.");
        var site = recording.Settings(arguments);
        var history = FrequencyHistory.Read(path, site.Input, rowStepS: 1 / site.Input.Rate ?? 3600, Output.Warn);
        var rows = arguments.GetValue(baselineRows);
        CheckLength(path, rows, history.TimesS.Length);

        using var store = Store.Temporary(site.Site);
        var book = new AlertBook(site.Site, new AlertSettings(), store.Alerts, store.Outbox, store, TimeProvider.System);
        var detector = new ChangeDetector(site.Baseline with { Windows = rows });
        var raisedAt = new Dictionary<string, int>();
        var points = new List<TrendPoint>();
        for (var row = 0; row < history.TimesS.Length; row++)
        {
            var assessment = detector.Observe(Observe(history, row));
            foreach (var alert in book.Apply(assessment.Findings))
            {
                raisedAt.TryAdd(alert.Id, row + 1);
            }
            points.AddRange(arguments.GetValue(report) is null ? [] : assessment.Points);
        }
        if (detector.Status.Phase == BaselinePhase.Learning)
        {
            throw new InputException(path, $"has too few rows with a frequency for a baseline. {detector.Status.Text}");
        }
        var alerts = store.Alerts.List(openOnly: false);
        if (arguments.GetValue(report) is { } page)
        {
            ControlChart.Page(Path.GetFileName(path), history, points, alerts, detector.Register).Save(page);
        }
        Print(output, alerts, raisedAt, detector);
        return Task.CompletedTask;
    }

    private static void CheckLength(string path, int baseline, int rows)
    {
        if (baseline < BaselineSettings.FewestWindows)
        {
            throw new InputException($"--baseline-rows: a baseline needs at least {BaselineSettings.FewestWindows} rows, {BaselineSettings.FewestWindows - baseline} more than {baseline}.");
        }
        if (rows < baseline)
        {
            throw new InputException(path, $"has {rows} data rows, so a baseline of {baseline} needs {baseline - rows} more. Give more history, or a smaller --baseline-rows.");
        }
        if (rows == baseline)
        {
            Output.Warn($"{path}: all {rows} rows go into the baseline, so none is left to judge");
        }
    }

    private static Observation Observe(FrequencyHistory history, int row)
    {
        var shape = new Dictionary<string, double>();
        return new Observation(history.TimesS[row], [.. history.Frequencies.Select(column => new TrackedMode(column.Name, new Mode(column.Values[row], 0, 0, 0, shape)))])
        {
            Environment = history.Environment.ToDictionary(column => column.Name, column => column.Values[row]),
            Temperatures = [.. history.Environment.Where(column => column.Quantity == Quantity.Temperature).Select(column => column.Name)],
        };
    }

    private static void Print(Output output, IReadOnlyList<Alert> alerts, Dictionary<string, int> raisedAt, ChangeDetector detector)
    {
        if (alerts.Count > 0)
        {
            output.Table(
                ["row", "time (UTC)", "kind", "severity", "state", "message"],
                alerts.Select(alert => new[] { $"{raisedAt[alert.Id]}", $"{alert.Time:yyyy-MM-dd HH:mm}", Json.Word(alert.Kind), Json.Word(alert.Severity), Json.Word(alert.State), alert.Message }));
        }
        output.Line($"{(alerts.Any(alert => alert.Kind == AlertKind.StiffnessChange) ? "" : "No change of stiffness was found. ")}At the last row: {detector.Status.Text}");
        output.Document(new { Alerts = alerts.Select(alert => WithRow(alert, raisedAt[alert.Id])), Baseline = detector.Register.Baselines[^1], detector.Status });
    }

    private static JsonObject WithRow(Alert alert, int row)
    {
        var document = JsonSerializer.SerializeToNode(alert, Json.Options)!.AsObject();
        document["row"] = row;
        return document;
    }
}
