namespace BridgeMonitor.Processing.Structures;

/// <summary>A weighted sum of a model's coordinates, such as a spring's elongation. The empty row is a point held still.</summary>
internal sealed record Row((int Coordinate, double Weight)[] Entries)
{
    public static Row Fixed { get; } = new([]);

    public static Row Sum(IEnumerable<Row> rows) => new([.. rows.SelectMany(row => row.Entries)]);

    public static Row operator +(Row a, Row b) => new([.. a.Entries, .. b.Entries]);

    public static Row operator -(Row a, Row b) => a + -1 * b;

    public static Row operator *(double factor, Row row) =>
        factor == 0 ? Fixed : new([.. row.Entries.Select(entry => (entry.Coordinate, factor * entry.Weight))]);
}
