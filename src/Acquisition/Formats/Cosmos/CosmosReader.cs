using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Cosmos;

/// <summary>Reads one channel of a COSMOS v1.20 file. Each section states its own size and layout; header values count from 1.</summary>
internal sealed class CosmosReader
{
    private const int CountsCode = 50;
    private const int FewestTextLines = 9;

    private readonly LineReader lines;
    private readonly string[] text;
    private readonly double[] integers;
    private readonly double[] reals;
    private readonly string[] comments;

    private CosmosReader(LineReader lines)
    {
        this.lines = lines;
        var count = TextLines(lines.Text) is >= FewestTextLines and <= FileLimits.HeaderLines and var stated
            ? stated
            : throw lines.Error("announces an impossible number of text lines");
        text = [lines.Text, .. lines.NextTexts(count - 1)];
        integers = HeaderValues("header integers");
        reals = HeaderValues("header reals");
        lines.NextText("the header");
        comments = lines.NextTexts(lines.LeadingCount("comment lines", FileLimits.HeaderLines));
    }

    public static bool Begins(string line) => TextLines(line) is not null;

    /// <param name="lines">Standing on the block's first line, and left on its last.</param>
    public static StrongMotionBlock Read(LineReader lines, InputFile file, int place, bool withData) => new CosmosReader(lines).Read(file, place, withData);

    private static int? TextLines(string line) => int.TryParse(line.After("(Format v")?.After("with")?.FirstWord(), out var count) ? count : null;

    private StrongMotionBlock Read(InputFile file, int place, bool withData)
    {
        if (Integer(1) is < 0 or > 2)
        {
            throw new UnknownFormatException(file.Name, "holds COSMOS spectra, which are not read; use the V2c file of the same record");
        }
        var heading = lines.NextText("the data");
        var count = lines.LeadingCount("points");
        // R34 is the interval before any resampling, so it serves only for unprocessed data.
        var intervalS = Real(62) > 0 ? Real(62) / 1000 : Integer(1) < 2 ? Real(34) : 0;
        if (count == 0 || intervalS is not (> 1e-6 and < 1e6))
        {
            throw lines.Error("the header gives no points or no interval between them");
        }
        var unit = UnitOf(heading);
        var header = Describe(file, place) with { Count = count, IntervalS = intervalS, DurationS = count * intervalS, Quantity = unit.Quantity };
        var samples = withData ? lines.NextValues(count, Layout(heading), unit.Scale) : [];
        if (withData && Integer(3) == CountsCode)
        {
            // A recorder's zero can lie more than 1 g off.
            var offset = samples.Average();
            samples = Array.ConvertAll(samples, sample => sample - offset);
        }
        lines.Close("End-of-data"u8, skipping: !withData);
        return new(header) { Samples = samples };
    }

    private StrongMotionHeader Describe(InputFile file, int place)
    {
        var code = text[4].After("Code:") ?? "";
        var scnl = comments.Select(comment => comment.After("<SCNL>")?.FirstWord()).FirstOrDefault(found => !string.IsNullOrEmpty(found));
        var start = HeaderText.TimeOf(Integer(40), Integer(42), Integer(43), Integer(44), Integer(45), Real(30));
        var origin = HeaderText.FindTime(text[7]) ?? HeaderText.FindTime(text[3]) ?? HeaderText.FindTime(text[1]);
        return new(file, place, (ProcessingStage)Integer(1))
        {
            ChannelId = Integer(50) > 0 ? $"{Integer(50)}" : int.TryParse(text[8].After("Chan")?.Before(":"), out var number) ? $"{number}" : scnl ?? $"{place + 1}",
            Station = code.FirstWord().NullIfEmpty() ?? $"{Integer(8)}",
            StationName = code.After(" ")?.After(" ") ?? "",
            Title = text[1].Trim(),
            Recorder = text[6].After("s/n")?.FirstWord() ?? "",
            Orientation = text[8].After(":")?.Before("(").Before("Location:").NullIfEmpty(),
            Location = text[8].After("Location:").NullIfEmpty(),
            Start = start is { } startS ? (startS, TimeQuality.Stamped) : origin is var (originS, _) ? (originS, TimeQuality.Approximate) : (0, TimeQuality.Absent),
            StatedPeak = Real(64),
        };
    }

    private Unit UnitOf(string heading)
    {
        if (Integer(3) == CountsCode)
        {
            var (microvoltsPerCount, voltsPerG, gain) = (Real(22), Real(42), Real(47) > 0 ? Real(47) : 1);
            return microvoltsPerCount > 0 && voltsPerG > 0 && Integer(2) == 1
                ? new(Quantity.Acceleration, microvoltsPerCount * 1e-6 / (voltsPerG * gain) * Units.StandardGravity)
                : throw lines.Error("the data is in counts, and the header does not give their size in g; use the V1c or V2c file of the same record");
        }
        var coded = Integer(3) switch { 2 => "g", 4 => "cm/s2", 5 => "cm/s", 6 => "cm", 7 => "in/s2", 10 => "gal", 11 => "mg", _ => null };
        return Units.TryParse(heading.After("units=")?.Before("(").TrimEnd('.', ','), out var unit) || Units.TryParse(coded, out unit)
            ? unit
            : throw lines.Error($"the unit (code {Integer(3)}) is not known");
    }

    private double[] HeaderValues(string what)
    {
        var heading = lines.NextText("the header");
        return lines.NextHeaderValues(lines.LeadingCount(what, FileLimits.HeaderLines), Layout(heading));
    }

    private FieldLayout Layout(string heading) =>
        FieldLayout.StatedIn(heading) ?? throw lines.Error("should end in a format such as (10I8); the file is damaged or has been edited");

    private int Integer(int position) => (int)(position <= integers.Length ? integers[position - 1] : FortranLines.Unknown);

    private double Real(int position) => position <= reals.Length ? reals[position - 1] : FortranLines.Unknown;
}
