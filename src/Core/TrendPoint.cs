namespace BridgeMonitor.Core;

/// <summary>
/// One row of a trend, as SQLite and InfluxDB keep it. Measurement, tags and time identify it, so writing it twice is harmless
/// and a second write adds its fields to the first. The store adds the tag <c>site</c> and drops fields that are not finite.
/// </summary>
internal sealed record TrendPoint(string Measurement, double TimeS, IReadOnlyDictionary<string, string> Tags, IReadOnlyDictionary<string, double> Fields)
{
    /// <summary>Fields that hold words.</summary>
    public IReadOnlyDictionary<string, string>? Text { get; init; }

    /// <summary>A point with no tag. Null fields are left out.</summary>
    public static TrendPoint Of(string measurement, double timeS, params (string Name, double? Value)[] fields) =>
        new(measurement, timeS, new Dictionary<string, string>(), fields.Where(f => f.Value.HasValue).ToDictionary(f => f.Name, f => f.Value!.Value));

    /// <summary>This point with one more tag.</summary>
    public TrendPoint Tagged(string name, string value) => this with { Tags = new Dictionary<string, string>(Tags) { [name] = value } };
}
