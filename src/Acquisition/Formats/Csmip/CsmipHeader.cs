using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Csmip;

/// <summary>The text lines, integers and reals that head a CSMIP channel. All three count from 1, and text as in a V1 file.</summary>
internal sealed class CsmipHeader
{
    private const int StationDigits = 5;
    private readonly ProcessingStage stage;
    private readonly long firstLine;
    private readonly string[] text;
    private readonly double[] integers;
    private readonly double[] reals;

    public CsmipHeader(LineReader lines, ProcessingStage stage)
    {
        (this.stage, firstLine) = (stage, lines.Number);
        text = [lines.Text, .. lines.NextTexts(stage switch { ProcessingStage.Uncorrected => 12, ProcessingStage.Corrected => 24, _ => 29 })];
        integers = lines.NextHeaderValues(100, new FieldLayout(16, 5));
        reals = lines.NextHeaderValues(stage == ProcessingStage.Uncorrected ? 50 : 100, new FieldLayout(8, 10));
    }

    public bool IsFilm => Text(12).Contains("G/10", StringComparison.OrdinalIgnoreCase);

    public int StatedPoints => int.TryParse(Text(11).After("=")?.FirstWord(), out var points) ? points : Integer(28);

    public int Integer(int position) => (int)integers[position - 1];

    public double Real(int position) => reals[position - 1];

    public StrongMotionHeader Describe(InputFile file, int place)
    {
        var station = (Text(5).After("Station No.") ?? Text(5).After("Station Id."))?.FirstWord().NullIfEmpty()
            ?? throw new InputException(file.Name, firstLine + Index(5),
                "should name the station, as in `Station No. 89324`; the header is damaged or is not CSMIP's");
        return new(file, place, stage)
        {
            ChannelId = StationChannel()
                ?? throw new InputException(file.Name, firstLine + Index(7), "should give the channel, as in `Chan  1:`; the header is damaged"),
            Station = station.All(char.IsAsciiDigit) ? station.PadLeft(StationDigits, '0') : station,
            StationName = Text(6).Columns(0, 40),
            Title = Text(2).Before("   ").Before("(Avol"),
            Recorder = Text(5).After("s/n")?.FirstWord() ?? "",
            Orientation = Text(7).After(":")?.Before("(Sta").Before("Location:").NullIfEmpty(),
            Location = Text(7).After("Location:").NullIfEmpty(),
            Start = Start(),
            StatedPeak = Real(stage == ProcessingStage.Uncorrected ? 7 : 66),
        };
    }

    /// <summary>Each later volume puts one line of its own before the V1 header.</summary>
    private int Index(int line) => line - 1 + (stage - ProcessingStage.Uncorrected);

    private string Text(int line) => text[Index(line)];

    /// <summary>The number after `Chan` starts again on each recorder, so it serves only where nothing better is given.</summary>
    private string? StationChannel() =>
        int.TryParse(Text(7).After("Sta Chn:")?.Before(")"), out var number) || (number = Integer(3)) > 0
            || int.TryParse(Text(7).After("Chan")?.Before(":"), out number)
            ? $"{number}"
            : null;

    private (double, TimeQuality) Start()
    {
        var printed = HeaderText.FindTime(Text(4).After("time:"));
        var counted = HeaderText.TimeOf(Integer(24), Integer(22), Integer(23), Integer(17), Integer(18), Integer(19) + Math.Max(Integer(20), 0) / 1000.0);
        var quality = Text(4).Contains("LoQ", StringComparison.OrdinalIgnoreCase) ? TimeQuality.Approximate : TimeQuality.Stamped;
        // The integers are finer, but where the two disagree it is the text that the agency corrected.
        if (counted is { } countedS && (printed is not var (printedS, hasSeconds) || Math.Abs(countedS - printedS) < (hasSeconds ? 1 : 60)))
        {
            return (countedS, quality);
        }
        if (printed is var (timeS, exact))
        {
            return (timeS, exact ? quality : TimeQuality.Approximate);
        }
        var origin = HeaderText.FindTime(Text(3).After("origin")) ?? HeaderText.FindTime(Text(3)) ?? HeaderText.FindTime(Text(2)) ?? HeaderText.FindTime(Text(8));
        return origin is var (originS, _) ? (originS, TimeQuality.Approximate) : (0, TimeQuality.Absent);
    }
}
