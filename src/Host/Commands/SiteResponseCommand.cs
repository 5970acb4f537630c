using System.CommandLine;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Host.Reports;
using BridgeMonitor.Processing.Seismic.Sites;

namespace BridgeMonitor.Host.Commands;

internal sealed class SiteResponseCommand : CliCommand
{
    private readonly RecordingArguments recording;
    private readonly Option<string> target = new("--out") { HelpName = "CSV", Description = "Write the bedrock acceleration." };
    private readonly Option<string> channels =
        new("--channels") { HelpName = "a,b", Description = "One channel for each site, along one axis. Default: all accelerations." };
    private readonly Option<string> page = new("--report") { HelpName = "FILE.html", Description = "Write a page with the stability diagrams." };
    private readonly NumberOption maxFrequency;

    public SiteResponseCommand()
        : base("site-response", "Identify the soil modes of two or more sites, and the bedrock motion under them, from surface motions alone.",
            "bridgemon site-response sites.csv --out bedrock.csv")
    {
        recording = new(this);
        Add(target);
        Add(channels);
        Add(page);
        maxFrequency = new(this, "--max-frequency", "HZ", "The top of the band. Default: where the motion sinks into noise, 15 at most.", 0.1, 1000);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var ids = arguments.GetValue(channels)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var surface = recording.LoadWhole(arguments, recording.Settings(arguments), ids)
            .Where(channel => channel.Quantity is Quantity.Acceleration or Quantity.Unknown);
        var response = SiteResponse.Identify(surface, arguments.GetValue(maxFrequency));
        if (arguments.GetValue(target) is { } path)
        {
            CsvWriter.Write(path, response.Bedrock);
        }
        if (arguments.GetValue(page) is { } pagePath)
        {
            SitePage.Of(response).Save(pagePath);
        }
        output.Document(response);
        output.Table(SitePage.Headings, SitePage.Rows(response));
        output.Line(SitePage.Summary(response));
        foreach (var note in response.Notes)
        {
            Output.Warn(note);
        }
        return Task.CompletedTask;
    }
}
