using BridgeMonitor.Processing.Seismic.Sites;

namespace BridgeMonitor.Host.Reports;

/// <summary>The table of <c>site-response</c>, and its page.</summary>
internal static class SitePage
{
    public static string[] Headings => ["Site", "Frequency (Hz)", "Damping (%)", "Share", "Stable roots"];

    public static IEnumerable<string[]> Rows(SiteResponse response) => response.Sites.SelectMany(site => site.Modes, (site, mode) => new[]
    {
        site.Channel,
        $"{mode.FrequencyHz:F3} ± {mode.FrequencyStdHz:F3}",
        $"{100 * mode.DampingRatio:F2} ± {100 * mode.DampingStd:F2}",
        $"{mode.Share:F2}",
        $"{mode.StableRoots}",
    });

    public static string Summary(SiteResponse response) =>
        $"One bedrock motion explains {100 * (1 - response.Unexplained):F2}% of the surface motion up to {response.MaxFrequencyHz:G3} Hz.";

    public static HtmlPage Of(SiteResponse response)
    {
        var page = new HtmlPage("Site response").Paragraph(string.Join(' ', response.Notes.Prepend(Summary(response)))).Table(Headings, Rows(response));
        foreach (var site in response.Sites)
        {
            var plot = new Plot($"Stability diagram of {site.Channel}", new("Frequency (Hz)", Min: 0, Max: response.MaxFrequencyHz), new("Filter length"));
            foreach (var roots in site.Diagram.GroupBy(root => root.Stable).OrderBy(roots => roots.Key))
            {
                var (name, colour) = roots.Key ? ("stable", Plot.Blue) : ("wandering", Plot.Grey);
                plot.Points(name, roots.Select(root => root.FrequencyHz), roots.Select(root => (double)root.Order), colour);
            }
            page.Plot(site.Modes.Aggregate(plot, (marked, mode) => marked.Marker(mode.FrequencyHz, $"{mode.FrequencyHz:F2} Hz")));
        }
        var bedrock = response.Bedrock;
        return page.Plot(new Plot("Bedrock motion", new("Time (s)"), new("m/s2"))
            .Line("", Enumerable.Range(0, bedrock.Length).Select(k => k / bedrock.RateHz), bedrock.Samples[0], Plot.Brown));
    }
}
