using System.Net;
using System.Text;

namespace BridgeMonitor.Host.Reports;

/// <summary>A report as one file that needs no network and runs no script. All text is escaped here, so callers pass it as it is.</summary>
internal sealed class HtmlPage(string title)
{
    private readonly StringBuilder body = new();

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public HtmlPage Heading(string text) => Add($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    public HtmlPage Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows) =>
        Add($"<div class=\"table\"><table>\n{Row("th", headings)}{string.Concat(rows.Select(row => Row("td", row)))}</table></div>");

    /// <summary>Narrow plots that follow each other stand side by side.</summary>
    public HtmlPage Plot(Plot plot) => Add(plot.ToHtml());

    /// <summary>Throws <see cref="InputException"/> where the file cannot be written.</summary>
    public void Save(string path)
    {
        try
        {
            OutputPath.Check(path);
            File.WriteAllText(path, ToString());
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, $"the report cannot be written: {e.Message}");
        }
    }

    public override string ToString()
    {
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            {body}</body>
            </html>

            """;
    }

    private static string Row(string tag, IEnumerable<string> cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";

    private HtmlPage Add(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }
}
