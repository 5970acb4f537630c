using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Seismic.Estimation;
using BridgeMonitor.Processing.Seismic.Measures;

namespace BridgeMonitor.Host.Reports;

/// <summary>An event's report as one page: each table, followed by the plots that belong to it.</summary>
internal static class EventPage
{
    private const int HalfWidth = 480;
    private const int MostTraces = 40;
    private const int MostSpectra = 6;

    /// <param name="record">Null leaves out the traces.</param>
    /// <param name="assessment">Adds the support motions and predictions, which the store does not keep.</param>
    public static HtmlPage Of(EventReport report, SampleBlock? record, ModelAssessment? assessment = null)
    {
        var page = new HtmlPage($"Earthquake of {report.When()}{(report.Station is null ? "" : $" at station {report.Station}")}");
        page.Paragraph(report.Summary());
        page.Paragraph($"{report.Source ?? "Triggered record"}: {report.DurationS:0.#} s at {report.SampleRateHz:G5} Hz. Each ± is one standard deviation.");
        foreach (var note in report.AllNotes())
        {
            page.Paragraph(note);
        }
        foreach (var table in EventTables.Of(report))
        {
            page.Heading(table.Title).Table(table.Headings, table.Rows);
            var plots = table.Topic switch
            {
                EventTopic.Channels => Spectra(report).Concat(record is null ? [] : Traces(report, record)),
                EventTopic.Modes => report.Modes.SelectMany(mode => Histories(mode, report.DurationS)),
                EventTopic.SupportMotions when assessment?.Motions is { } motions =>
                    motions.Channels.Select(channel => Trace(channel.Id, motions, channel.Id, Plot.Brown)),
                EventTopic.Agreement when assessment?.Predicted is { } predicted && record is not null => predicted.Channels.Select(channel =>
                    Trace(channel.Id, record, channel.Id, Plot.Grey, "measured").Line("predicted", Times(predicted), InG(predicted, channel.Id), Plot.Blue)),
                EventTopic.Energy => [Energy(report.Model!.Energy)],
                _ => [],
            };
            foreach (var plot in plots)
            {
                page.Plot(plot);
            }
        }
        return page;
    }

    private static IEnumerable<Plot> Traces(EventReport report, SampleBlock record) =>
        report.Channels.OrderByDescending(channel => channel.PeakAcceleration).Take(MostTraces).OrderBy(channel => (!channel.OnGround, record.IndexOf(channel.Id)))
            .Select(channel => Trace($"{channel.Id} {channel.Location}", record, channel.Id, channel.OnGround ? Plot.Brown : Plot.Blue));

    private static Plot Trace(string title, SampleBlock block, string id, string colour, string name = "") =>
        new Plot(title, TimeAxis(block.EndS - block.StartS), new("g")) { Width = HalfWidth, Height = 180 }.Line(name, Times(block), InG(block, id), colour);

    private static Axis TimeAxis(double durationS) => new("Time (s)", Min: 0, Max: durationS);

    private static IEnumerable<double> Times(SampleBlock block) => Enumerable.Range(0, block.Length).Select(k => k / block.RateHz);

    private static IEnumerable<double> InG(SampleBlock block, string id) =>
        Series.WithoutMean(block.Samples[block.IndexOf(id)]).Select(sample => sample / Units.StandardGravity);

    private static IEnumerable<Plot> Spectra(EventReport report)
    {
        foreach (var place in report.Channels.Where(channel => !channel.Suspect).GroupBy(channel => channel.OnGround).OrderBy(place => !place.Key))
        {
            var spectra = report.Spectra!;
            var title = $"Response spectra of the {(place.Key ? "ground" : "structure")}, {100 * spectra.DampingRatio:0}% damped";
            var plot = new Plot(title, new("Period (s)", AxisScale.Logarithmic), new("Acceleration (g)", Min: 0)) { Width = HalfWidth };
            foreach (var channel in place.OrderByDescending(channel => channel.PeakAcceleration).Take(MostSpectra))
            {
                plot.Line(channel.Id, spectra.PeriodsS, spectra.Channels.First(one => one.Id == channel.Id)
                    .Acceleration.Select(peak => peak / Units.StandardGravity));
            }
            yield return plot;
        }
    }

    private static Plot[] Histories(ModeHistory mode, double durationS)
    {
        double[] timesS = [.. mode.Windows.Select(window => window.TimeS)];
        Plot History(string what, Axis axis, Func<ModeWindow, (double Value, double Std)> figure)
        {
            var figures = mode.Windows.Select(figure).ToList();
            return new Plot($"{what} of the {mode.Name} mode", TimeAxis(durationS), axis) { Width = HalfWidth, Height = 220 }
                .Band("", timesS, figures.Select(one => one.Value - one.Std), figures.Select(one => one.Value + one.Std))
                .Points("", timesS, figures.Select(one => one.Value), Plot.Blue)
                .Marker(mode.PeakTimeS, "strongest shaking");
        }
        return
        [
            History("Frequency", new("Hz"), window => (window.FrequencyHz, window.FrequencyStdHz)),
            History("Damping", new("%", Min: 0), window => (100 * window.DampingRatio, 100 * window.DampingStd)),
        ];
    }

    private static Plot Energy(IReadOnlyList<EnergyBalance> history)
    {
        (string Name, Func<EnergyBalance, double> Joules)[] parts =
        [
            ("input", e => e.Input), ("inherent damping", e => e.InherentDamping), ("foundation damping", e => e.FoundationDamping),
            ("nonlinear springs", e => e.NonlinearSprings), ("kinetic", e => e.Kinetic), ("strain", e => e.StructureStrain + e.FoundationStrain),
        ];
        var plot = new Plot("Energy through the event", TimeAxis(history[^1].TimeS), new("kJ"));
        foreach (var (name, joules) in parts.Where(part => history.Any(balance => Math.Abs(part.Joules(balance)) > 1e-6 * history[^1].Input)))
        {
            plot.Line(name, history.Select(balance => balance.TimeS), history.Select(balance => joules(balance) / 1000));
        }
        return plot;
    }
}
