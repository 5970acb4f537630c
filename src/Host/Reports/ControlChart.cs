using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Host.Reports;

/// <summary>The page of <c>detect</c>: the evidence against its threshold, each mode with the weather taken out, and the history itself.</summary>
internal static class ControlChart
{
    /// <summary>Strong evidence is drawn at this height, so that the threshold stays readable.</summary>
    private const double HighestEvidence = 4;
    private const double BandStds = 2;
    private static readonly Axis Time = new("Time (UTC)", AxisScale.Time);

    public static HtmlPage Page(string source, FrequencyHistory history, IReadOnlyList<TrendPoint> points, IReadOnlyList<Alert> alerts, BaselineRegister register)
    {
        var page = new HtmlPage($"Control chart of {source}");
        var baseline = register.Baselines[^1];
        page.Paragraph($"The baseline runs from {baseline.Started:yyyy-MM-dd HH:mm} to {baseline.Ready:yyyy-MM-dd HH:mm} UTC. At the last row: {register.Status.Text}");
        if (alerts.Count == 0)
        {
            page.Paragraph("No alert was raised.");
        }
        else
        {
            page.Table(["Raised (UTC)", "Kind", "State"], alerts.Select(alert => new[] { $"{alert.Time:yyyy-MM-dd HH:mm}", Json.Word(alert.Kind), Json.Word(alert.State) }));
        }
        foreach (var alert in alerts.Where(alert => alert.Kind == AlertKind.StiffnessChange))
        {
            page.Paragraph(alert.Message);
        }
        page.Heading("Evidence").Plot(Evidence(points, alerts)).Heading("Change from the baseline");
        foreach (var mode in points.Where(point => point.Measurement == "mode_change").GroupBy(point => point.Tags["mode"]).OrderBy(mode => mode.Key))
        {
            page.Plot(Change(mode.Key, [.. mode]));
        }
        page.Heading("The whole history");
        foreach (var column in history.Frequencies.Concat(history.Environment))
        {
            var unit = column.Quantity == Quantity.Temperature ? "°C" : column.Quantity == Quantity.Environment ? column.UnitText : "Hz";
            page.Plot(new Plot(column.Name, Time, new(unit)) { Height = 180 }.Line("", history.TimesS, column.Values).Marker(Seconds(baseline.Ready!.Value), "baseline ends", Plot.Green));
        }
        return page;
    }

    private static double Seconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    private static IEnumerable<double> Field(IEnumerable<TrendPoint> points, string name) => points.Select(point => point.Fields.GetValueOrDefault(name, double.NaN));

    private static Plot Evidence(IEnumerable<TrendPoint> points, IEnumerable<Alert> alerts)
    {
        var judged = points.Where(point => point.Measurement == "baseline").SkipWhile(point => !point.Fields.ContainsKey("evidence")).ToList();
        var plot = new Plot("Evidence of a change; a gap is weather outside the baseline", Time, new($"Fraction of the threshold, up to {HighestEvidence}", Min: 0))
            .Line("", judged.Select(point => point.TimeS), Field(judged, "evidence").Select(value => Math.Min(value, HighestEvidence)))
            .Level(1, "threshold", Plot.Red);
        foreach (var alert in alerts.Where(alert => alert.Kind == AlertKind.StiffnessChange))
        {
            plot.Marker(Seconds(alert.Time), "alert");
        }
        return plot;
    }

    private static Plot Change(string mode, List<TrendPoint> points)
    {
        var compensated = points.FindAll(point => point.Fields.ContainsKey("compensated_percent"));
        var timesS = compensated.ConvertAll(point => point.TimeS);
        var limits = Field(compensated, "std_percent").Select(std => BandStds * std).ToList();
        // Outliers and frosts run off the scale, which is set by the bulk of the compensated values.
        var reach = 2.5 * Math.Max(Robust.Median(limits), Robust.Quantile(Field(compensated, "compensated_percent").Select(Math.Abs), 0.95));
        var axis = double.IsFinite(reach) ? new Axis("Change (%)", Min: -reach, Max: reach) : new Axis("Change (%)");
        return new Plot($"Mode {mode}", Time, axis) { Height = 240 }
            .Band($"healthy, ± {BandStds} standard deviations", timesS, limits.Select(limit => -limit), limits, Plot.Green)
            .Points("as measured", points.Select(point => point.TimeS), Field(points, "raw_percent"), "#c3cad1")
            .Points("weather taken out", timesS, Field(compensated, "compensated_percent"), Plot.Blue);
    }
}
