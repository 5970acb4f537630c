using System.Text;

namespace BridgeMonitor.Host.Reports;

/// <summary>A chart as inline SVG. A value that is not finite breaks a line. Series with a name get an entry in the legend.</summary>
internal sealed class Plot(string title, Axis x, Axis y)
{
    public const string Blue = "#1f6fb2";
    public const string Orange = "#d9730d";
    public const string Green = "#1a8a5a";
    public const string Red = "#c4302b";
    public const string Purple = "#7d54b5";
    public const string Brown = "#8c6d31";
    public const string Grey = "#8793a0";

    private static readonly string[] Palette = [Blue, Orange, Green, Red, Purple, Brown];

    private readonly List<Series> series = [];
    private readonly List<(double X, string Label, string Colour)> markers = [];
    private readonly List<(double Y, string Label, string Colour)> levels = [];

    private enum Style
    {
        Line,
        Points,
        Band,
    }

    public int Width { get; init; } = 960;

    public int Height { get; init; } = 300;

    /// <summary>A long series is thinned to its extremes at each pixel.</summary>
    public Plot Line(string name, IEnumerable<double> xs, IEnumerable<double> ys, string? colour = null) => Add(name, Style.Line, xs.Zip(ys), colour);

    public Plot Points(string name, IEnumerable<double> xs, IEnumerable<double> ys, string? colour = null) => Add(name, Style.Points, xs.Zip(ys), colour);

    /// <summary>The shaded area between two curves.</summary>
    public Plot Band(string name, IReadOnlyList<double> xs, IEnumerable<double> lows, IEnumerable<double> highs, string? colour = null) =>
        Add(name, Style.Band, xs.Zip(lows).Concat(xs.Zip(highs).Reverse()), colour ?? Grey);

    /// <summary>A vertical line.</summary>
    public Plot Marker(double at, string label, string colour = Red)
    {
        markers.Add((at, label, colour));
        return this;
    }

    /// <summary>A horizontal line.</summary>
    public Plot Level(double at, string label, string colour = Grey)
    {
        levels.Add((at, label, colour));
        return this;
    }

    public string ToHtml()
    {
        var points = series.SelectMany(one => one.Points);
        var canvas = new SvgCanvas(
            Width,
            Height,
            x.Fitted(points.Select(point => point.X).Concat(markers.Select(marker => marker.X)), margin: 0.01),
            y.Fitted(points.Select(point => point.Y).Concat(levels.Select(level => level.Y)), margin: 0.05));
        foreach (var (_, style, data, colour) in series)
        {
            Action<(double, double)[], string> draw = style switch { Style.Line => canvas.Line, Style.Points => canvas.Points, _ => canvas.Area };
            draw(data, colour);
        }
        markers.ForEach(marker => canvas.Vertical(marker.X, marker.Label, marker.Colour));
        levels.ForEach(level => canvas.Horizontal(level.Y, level.Label, level.Colour));
        var legend = new StringBuilder();
        foreach (var one in series.Where(one => one.Name != "").DistinctBy(one => one.Name))
        {
            legend.Append($"<span><i style=\"background:{one.Colour}\"></i>{HtmlPage.Escape(one.Name)}</span> ");
        }
        return $"<figure style=\"width:{Width}px\"><figcaption>{HtmlPage.Escape(title)}</figcaption>{canvas.ToSvg(title)}<div class=\"legend\">{legend}</div></figure>";
    }

    private Plot Add(string name, Style style, IEnumerable<(double, double)> points, string? colour)
    {
        series.Add(new(name, style, [.. points], colour ?? Palette[series.Count(one => one.Style != Style.Band) % Palette.Length]));
        return this;
    }

    private sealed record Series(string Name, Style Style, (double X, double Y)[] Points, string Colour);
}
