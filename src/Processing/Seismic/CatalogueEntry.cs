using BridgeMonitor.Processing.Seismic.Measures;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>One line of the catalogue of earthquakes.</summary>
/// <param name="Stored">True for an event in the data folder, and false for a record in an archive.</param>
/// <param name="Source">The file; null for a triggered record.</param>
/// <param name="PeakAcceleration">The largest on any channel, in m/s2.</param>
internal sealed record CatalogueEntry(
    string? Id, DateTime Start, bool StartApproximate, string? Station, bool Stored, string? Source, int ChannelCount, double PeakAcceleration,
    double? PeakGroundAcceleration)
{
    public string? StationName { get; init; }

    /// <summary>The earthquake's name, as a record's header gives it.</summary>
    public string? Title { get; init; }

    public static CatalogueEntry Of(EventReport report) => new(
        report.Id, report.Start, report.StartApproximate, report.Station, true, report.Source, report.Channels.Count,
        report.Channels.Max(channel => (double?)channel.PeakAcceleration) ?? 0, report.PeakGroundAcceleration);

    /// <param name="blocks">One record's channels, each at its own rate.</param>
    public static CatalogueEntry Of(IReadOnlyList<SampleBlock> blocks, double startS, EarthquakeSettings settings)
    {
        var channels = blocks.SelectMany(block => block.Channels.Zip(block.Samples, (channel, samples) => (Channel: channel, Samples: samples))).ToList();
        var peaks = channels.Where(row => row.Channel.Quantity == Quantity.Acceleration)
            .ToDictionary(row => row.Channel, row => Series.Peak(Series.Centred(row.Samples)));
        var ground = ChannelRoles.Ground([.. peaks.Keys], settings);
        return new(
            null, UtcTime.ToDate(startS), blocks[0].TimeQuality != TimeQuality.Stamped, channels[0].Channel.Station, false, blocks[0].File?.Name, channels.Count,
            peaks.Values.DefaultIfEmpty().Max(), peaks.Where(peak => ground.Contains(peak.Key.Id)).Max(peak => (double?)peak.Value));
    }
}
