using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Csmip;

/// <summary>Reads one channel of a V1, V2 or V3 file of the California Strong Motion Instrumentation Program.</summary>
internal static class CsmipReader
{
    private const double CentimetreM = 0.01;
    private const int SpectrumSlots = 100;
    private static readonly FieldLayout Reals = new(8, 10);

    /// <summary>The stage that a block's first line announces, or null where it begins no CSMIP block.</summary>
    public static ProcessingStage? StageOf(string line) =>
        line.StartsWith("Uncorrected accelerogram", StringComparison.OrdinalIgnoreCase) ? ProcessingStage.Uncorrected
        : line.StartsWith("Corrected accelerogram", StringComparison.OrdinalIgnoreCase) ? ProcessingStage.Corrected
        : line.StartsWith("Response and Fourier", StringComparison.OrdinalIgnoreCase) ? ProcessingStage.Spectra
        : null;

    /// <param name="lines">Standing on the block's first line, and left on its last.</param>
    public static StrongMotionBlock Read(LineReader lines, InputFile file, int place, ProcessingStage stage, bool withData)
    {
        var source = new CsmipHeader(lines, stage);
        var header = source.Describe(file, place);
        var block = stage switch
        {
            ProcessingStage.Uncorrected when source.IsFilm => ReadFilm(lines, header, source, withData),
            ProcessingStage.Uncorrected => ReadUncorrected(lines, header, withData),
            ProcessingStage.Corrected => ReadCorrected(lines, header, source, withData),
            _ => ReadSpectra(lines, header, source, withData),
        };
        lines.Close("/&"u8, skipping: !withData);
        return block;
    }

    /// <summary>Digitised film: time and value alternate, at uneven steps, and values are in tenths of g.</summary>
    private static StrongMotionBlock ReadFilm(LineReader lines, StrongMotionHeader header, CsmipHeader source, bool withData)
    {
        var count = source.StatedPoints is >= 2 and <= FileLimits.StrongMotionSamples and var points
            ? points
            : throw lines.Error($"the header's number of points must lie between 2 and {FileLimits.StrongMotionSamples}");
        header = header with { Count = count, DurationS = Math.Max(source.Real(3), 0) };
        if (!withData)
        {
            return new(header);
        }
        var pairs = lines.NextValues(2 * count, new FieldLayout(10, 7));
        var (times, samples) = (new double[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            (times[i], samples[i]) = (pairs[2 * i], pairs[2 * i + 1] * Units.StandardGravity / 10);
            if (i > 0 && times[i] < times[i - 1] || i == count - 1 && times[i] == times[0])
            {
                throw lines.Error($"time does not rise at point {i + 1} of the channel that ends here; the file is damaged");
            }
        }
        return new(header) { Samples = samples, TimesS = times };
    }

    private static StrongMotionBlock ReadUncorrected(LineReader lines, StrongMotionHeader header, bool withData)
    {
        var text = lines.NextText("the data");
        var stated = NumberAfterAt(lines, text);
        header = Sized(lines, header, text.Contains("/sec", StringComparison.OrdinalIgnoreCase) && text.After("spaced at") is null ? 1 / stated : stated);
        var scale = UnitScale(lines, text.After("units of") ?? text.After("units:"), Units.StandardGravity);
        return new(header) { Samples = withData ? lines.NextValues(header.Count, FieldLayout.StatedIn(text) ?? new(8, 9), scale) : [] };
    }

    private static StrongMotionBlock ReadCorrected(LineReader lines, StrongMotionHeader header, CsmipHeader source, bool withData)
    {
        const double PrintedIntervalS = 0.001;
        var text = lines.NextText("the data");
        var printedS = NumberAfterAt(lines, text);
        header = Sized(lines, header, Math.Abs(source.Real(61) - printedS) < PrintedIntervalS / 2 ? source.Real(61) : printedS);
        if (!withData)
        {
            return new(header);
        }
        double[] Series(string heading, string word) => heading.Contains(word, StringComparison.OrdinalIgnoreCase)
            ? lines.NextValues(lines.LeadingCount("points"), FieldLayout.StatedIn(heading) ?? Reals,
                UnitScale(lines, heading.After(", in ") ?? heading.After("units:"), CentimetreM))
            : throw lines.Error($"should introduce the {word} data; the file is damaged or has been edited");
        return new(header)
        {
            Samples = Series(text, "accel"),
            Velocity = Series(lines.NextText("the data"), "veloc"),
            Displacement = Series(lines.NextText("the data"), "displ"),
        };
    }

    private static StrongMotionBlock ReadSpectra(LineReader lines, StrongMotionHeader header, CsmipHeader source, bool withData)
    {
        var (count, dampings) = (source.Integer(68), source.Integer(69));
        if (count is < 1 or > SpectrumSlots || dampings is < 1 or > 8)
        {
            throw lines.Error($"the header announces {count} periods and {dampings} damping ratios, which cannot be; the file is damaged");
        }
        header = header with { Count = count };
        if (!withData)
        {
            return new(header);
        }
        double[] Slots(double scale) => lines.NextValues(SpectrumSlots, Reals, scale)[..count];
        var ratios = lines.NextValues(dampings, Reals);
        var periodsS = Slots(1);
        lines.NextText("the Fourier spectrum");
        Slots(Units.InchM);
        var spectra = new List<ResponseSpectra>();
        foreach (var ratio in ratios)
        {
            lines.NextText("the response spectra");
            spectra.Add(new(ratio, periodsS, Slots(Units.InchM), Slots(Units.InchM), Slots(Units.StandardGravity), Slots(Units.InchM)));
            // The times of the three peaks follow.
            lines.NextTexts(3 * ((SpectrumSlots + Reals.PerLine - 1) / Reals.PerLine));
        }
        return new(header) { Spectra = spectra };
    }

    private static StrongMotionHeader Sized(LineReader lines, StrongMotionHeader header, double intervalS)
    {
        var count = lines.LeadingCount("points");
        return count > 0 ? header with { Count = count, IntervalS = intervalS, DurationS = count * intervalS } : throw lines.Error("the channel has no points");
    }

    private static double NumberAfterAt(LineReader lines, string text) =>
        double.TryParse(text.After(" at ")?.FirstWord(), out var number) && number is > 1e-6 and < 1e6
            ? number
            : throw lines.Error("should give the number of points and their spacing; the file is damaged or has been edited");

    private static double UnitScale(LineReader lines, string? stated, double usual) =>
        stated?.FirstWord().TrimEnd('.', ')') is not { } text ? usual
        : Units.TryParse(text, out var unit) ? unit.Scale
        : throw lines.Error($"the unit '{text}' is not known");
}
