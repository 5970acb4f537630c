using System.Text;

namespace BridgeMonitor.Host.Reports;

/// <summary>Draws in the coordinates of two fitted axes.</summary>
internal sealed class SvgCanvas(int width, int height, Axis x, Axis y)
{
    private const int Left = 66;
    private const int Right = 20;
    private const int Top = 8;
    private const int Bottom = 40;
    private const int LineHeight = 13;

    private readonly StringBuilder marks = new();
    private int verticals;

    private int InnerWidth => width - Left - Right;

    private int InnerHeight => height - Top - Bottom;

    public void Line((double X, double Y)[] points, string colour)
    {
        var path = new StringBuilder();
        for (var start = 0; start < points.Length; start++)
        {
            var end = Array.FindIndex(points, start, point => !CanShow(point)) is >= 0 and var gap ? gap : points.Length;
            if (end > start)
            {
                // The closing "h0" makes a lone point show as a dot.
                path.Append('M').AppendJoin(' ', Thinned(points[start..end]).Select(Pixel)).Append("h0");
            }
            start = end;
        }
        Stroke(path.ToString(), colour, 1.3);
    }

    public void Points((double X, double Y)[] points, string colour) =>
        Stroke(string.Concat(points.Where(CanShow).Select(point => $"M{Pixel(point)}h0").Distinct()), colour, points.Length > 2000 ? 2 : 4.5);

    public void Area((double X, double Y)[] points, string colour) =>
        marks.Append($"<polygon points=\"{string.Join(' ', Thinned([.. points.Where(CanShow)]).Select(Pixel))}\" fill=\"{colour}\" opacity=\".25\"/>");

    public void Vertical(double at, string label, string colour)
    {
        if (x.CanShow(at))
        {
            var isLeft = x.Fraction(at) < 0.85;
            marks.Append($"<path d=\"M{PixelX(at):F1},0V{InnerHeight}\" stroke=\"{colour}\" stroke-dasharray=\"4 3\"/>");
            marks.Append(Text(PixelX(at) + (isLeft ? 4 : -4), LineHeight * (1 + verticals++ % 3), isLeft ? "start" : "end", label));
        }
    }

    public void Horizontal(double at, string label, string colour)
    {
        if (y.CanShow(at))
        {
            marks.Append($"<path d=\"M0,{PixelY(at):F1}H{InnerWidth}\" stroke=\"{colour}\" stroke-dasharray=\"4 3\"/>");
            marks.Append(Text(InnerWidth - 4, Math.Max(LineHeight, PixelY(at) - 4), "end", label));
        }
    }

    public string ToSvg(string title)
    {
        var svg = new StringBuilder($"<svg viewBox=\"{-Left} {-Top} {width} {height}\" width=\"{width}\" role=\"img\" aria-label=\"{HtmlPage.Escape(title)}\">");
        foreach (var (value, text) in x.Ticks(Math.Max(2, InnerWidth / (x.Categories is null ? 90 : 12 + 7 * x.Categories.Max(name => name.Length)))))
        {
            svg.Append($"<path d=\"M{PixelX(value):F1},0V{InnerHeight}\" stroke=\"#e6eaee\"/>").Append(Text(PixelX(value), InnerHeight + 15, "middle", text));
        }
        foreach (var (value, text) in y.Ticks(Math.Max(3, InnerHeight / 32)))
        {
            svg.Append($"<path d=\"M0,{PixelY(value):F1}H{InnerWidth}\" stroke=\"#e6eaee\"/>").Append(Text(-5, PixelY(value) + 4, "end", text));
        }
        svg.Append(Text(InnerWidth / 2.0, InnerHeight + Bottom - 6, "middle", x.Label));
        svg.Append($"<g transform=\"rotate(-90)\">{Text(-InnerHeight / 2.0, LineHeight - Left, "middle", y.Label)}</g>");
        // An inner svg element clips what lies outside the axes.
        svg.Append($"<svg width=\"{InnerWidth}\" height=\"{InnerHeight}\">{marks}</svg>");
        return svg.Append($"<rect width=\"{InnerWidth}\" height=\"{InnerHeight}\" fill=\"none\" stroke=\"#aab3bd\"/></svg>").ToString();
    }

    private static string Text(double atX, double atY, string anchor, string text) =>
        $"<text x=\"{atX:F1}\" y=\"{atY:F1}\" text-anchor=\"{anchor}\">{HtmlPage.Escape(text)}</text>";

    // Of the points that follow each other within one column of pixels, the lowest and the highest, in their order.
    private IEnumerable<(double X, double Y)> Thinned((double X, double Y)[] points)
    {
        for (int start = 0, end = 0; start < points.Length; start = end)
        {
            var (lowest, highest) = (start, start);
            for (; end < points.Length && (int)PixelX(points[end].X) == (int)PixelX(points[start].X); end++)
            {
                lowest = points[end].Y < points[lowest].Y ? end : lowest;
                highest = points[end].Y > points[highest].Y ? end : highest;
            }
            yield return points[Math.Min(lowest, highest)];
            if (lowest != highest)
            {
                yield return points[Math.Max(lowest, highest)];
            }
        }
    }

    private void Stroke(string path, string colour, double thickness) =>
        marks.Append($"<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{thickness}\" stroke-linecap=\"round\" stroke-linejoin=\"round\"/>");

    private bool CanShow((double X, double Y) point) => x.CanShow(point.X) && y.CanShow(point.Y);

    private string Pixel((double X, double Y) point) => $"{PixelX(point.X):F1},{PixelY(point.Y):F1}";

    private double PixelX(double value) => InnerWidth * x.Fraction(value);

    private double PixelY(double value) => InnerHeight * (1 - y.Fraction(value));
}
