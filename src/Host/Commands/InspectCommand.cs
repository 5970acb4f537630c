using System.CommandLine;
using System.Text.Json.Serialization;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.StrongMotion;

namespace BridgeMonitor.Host.Commands;

internal sealed class InspectCommand : CliCommand
{
    private readonly RecordingArguments recording;

    public InspectCommand()
        : base("inspect", "Show the channels of recordings as they are read: start, measured rate, unit, peak and gaps.", "bridgemon inspect GCDC/DATA-001.CSV") =>
        recording = new RecordingArguments(this);

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = recording.Settings(arguments);
        try
        {
            ShowChannels(ChannelSummary.Of(recording.Read(arguments, site)), startGiven: site.Input.Start is not null, output);
        }
        catch (UnknownFormatException) when (StrongMotionFile.HoldOnlySpectra(recording.Paths(arguments)))
        {
            ShowSpectra([.. recording.Paths(arguments).SelectMany(StrongMotionFile.ReadAll)], output);
        }
        return Task.CompletedTask;
    }

    private static void ShowChannels(List<ChannelSummary> summaries, bool startGiven, Output output)
    {
        var rows = summaries.ConvertAll(summary => ChannelRow.From(summary, startGiven));
        // A logger's battery and temperature are noted once a file, beside its channels.
        var hasSeries = rows.Exists(row => row.SampleRateHz is not null);
        var readings = rows.FindAll(row => hasSeries && row.SampleRateHz is null);
        var channels = rows.FindAll(row => !hasSeries || row.SampleRateHz is not null);
        output.Document(new { Channels = channels, Readings = readings });
        output.Table(
            ["Channel", "Start (UTC)", "Rate (Hz)", "Samples", "Unit", "Peak", "Mean", "Notes"],
            channels.Concat(readings).Select(row =>
                new[] { row.Id, row.Start ?? "none", $"{row.SampleRateHz:G7}", $"{row.Samples}", row.Unit, $"{row.Peak:G5}", $"{row.Mean:G4}", Notes(row) }));
    }

    private static string Notes(ChannelRow row)
    {
        string?[] notes =
        [
            row.Orientation,
            row.Location,
            row.StartApproximate ? "start approximate" : null,
            row.Files > 1 ? $"{row.Files} files" : null,
            row.Gaps > 0 ? $"gaps: {row.Gaps}, {row.GapsS:G4} s in all" : null,
            row.EmptyCells > 0 ? $"empty cells: {row.EmptyCells}" : null,
        ];
        return string.Join("; ", notes.OfType<string>());
    }

    private static void ShowSpectra(List<StrongMotionBlock> blocks, Output output)
    {
        output.Document(new
        {
            Channels = Array.Empty<ChannelRow>(),
            Spectra = blocks.SelectMany(block => block.Spectra.Select(spectra => new
            {
                Id = block.Header.ChannelId,
                spectra.DampingRatio,
                spectra.PeriodsS,
                Displacement = spectra.DisplacementM,
                Velocity = spectra.VelocityMPerS,
                Acceleration = spectra.AccelerationMPerS2,
            })),
        });
        output.Line("These are response spectra. The time series are in the V2 file of the same record.");
        output.Table(
            ["Channel", "Damping", "Periods", "Largest Sa (m/s2)"],
            blocks.SelectMany(block => block.Spectra.Select(spectra =>
                new[] { block.Header.ChannelId, $"{spectra.DampingRatio}", $"{spectra.PeriodsS.Length}", $"{spectra.AccelerationMPerS2.Max():G4}" })));
    }

    private sealed record ChannelRow(
        string Id,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Start,
        bool StartApproximate,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? SampleRateHz,
        long Samples,
        string Unit,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Peak,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Mean,
        Quantity Quantity,
        double DurationS,
        int Gaps,
        double GapsS,
        long EmptyCells,
        string? Station,
        string? Orientation,
        string? Location,
        string? File,
        int Files)
    {
        public static ChannelRow From(ChannelSummary summary, bool startGiven) => new(
            summary.Channel.Id,
            summary.TimeQuality == TimeQuality.Absent && !startGiven ? null : UtcTime.Format(summary.StartS),
            summary.TimeQuality == TimeQuality.Approximate,
            summary.RateHz,
            summary.Samples,
            Units.Symbol(summary.Channel.Quantity),
            summary.Peak,
            summary.Mean,
            summary.Channel.Quantity,
            Math.Round(summary.EndS - summary.StartS, 6),
            summary.Gaps.Count,
            Math.Round(summary.Gaps.TotalS, 6),
            summary.EmptyCells,
            summary.Channel.Station,
            summary.Channel.Orientation,
            summary.Channel.Location,
            summary.Origin?.Name,
            summary.Files);
    }
}
