using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Modal;

/// <summary>How modes are identified. What is left out is chosen from the data.</summary>
internal sealed record AnalysisSettings : ICheckedSettings
{
    public const int FewestBlockRows = 3;
    public const int MostBlockRows = 500;
    public const int LowestOrder = 2;
    public const int HighestOrder = 400;

    [Description("The channels to analyse. Left out, all that measure motion or strain.")]
    public IReadOnlyList<string> Channels { get; init; } = [];

    [Description("The lowest and highest frequency to report, in Hz, as [low, high]. Left out, all that the record can resolve.")]
    public IReadOnlyList<double> Band { get; init; } = [];

    [Description("Block rows of the Hankel matrix in the highest band, counted after decimation. Left out, chosen from the data.")]
    [Range(FewestBlockRows, MostBlockRows)]
    public int? BlockRows { get; init; }

    [Description("The highest model order, two for each mode. Left out, chosen from the data.")]
    [Range(LowestOrder, HighestOrder)]
    public int? MaxOrder { get; init; }

    [Description("The highest damping ratio of a mode; a pole above it is taken for the colour of the load. Left out, 0.15, or 0.4 with measured inputs.")]
    [Range(0.001, 0.95)]
    public double? MaxDamping { get; init; }

    internal double LowHz => Band.Count == 2 ? Band[0] : 0;

    internal double HighHz => Band.Count == 2 ? Band[1] : double.PositiveInfinity;

    /// <summary>For a record that is unchanged only up to some frequency: a resampler's roll-off above it would be fitted with poles.</summary>
    public AnalysisSettings UpTo(double flatHz) => Band.Count == 0 && double.IsFinite(flatHz) ? this with { Band = [0, flatHz] } : this;

    public IEnumerable<SettingsProblem> Check()
    {
        if (Band.Count > 0 && !(Band is [>= 0 and var low, var high] && high > low && double.IsFinite(high)))
        {
            yield return new("band", "must be two frequencies in Hz, the lower first, such as [0.5, 20]");
        }
    }
}
