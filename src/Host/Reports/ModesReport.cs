using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Host.Reports;

/// <summary>The tables of <c>modes</c>, and its page.</summary>
internal static class ModesReport
{
    private static readonly Dictionary<PoleVerdict, (string Colour, string Meaning)> Verdicts = new()
    {
        [PoleVerdict.Mode] = (Plot.Blue, "Reported as a mode."),
        [PoleVerdict.Tone] = (Plot.Red, "A steady sinusoid, as from a machine."),
        [PoleVerdict.Noise] = ("#c3cad1", "It explains no more than chance would."),
        [PoleVerdict.Unstable] = (Plot.Orange, "Its frequency or shape does not last from order to order."),
        [PoleVerdict.NegativeDamping] = (Plot.Brown, "It would grow without bound."),
        [PoleVerdict.HighDamping] = (Plot.Purple, "It is damped more than analysis.max_damping."),
        [PoleVerdict.NoPeak] = ("#d96aa7", "It shapes the spectrum without making a peak, as a filter's pole does."),
        [PoleVerdict.Uncertain] = (Plot.Green, "Its frequency or damping has too large a standard deviation."),
        [PoleVerdict.Duplicate] = ("#35b3c4", "It repeats a mode that is reported from another pole."),
        [PoleVerdict.Resampled] = ("#8a8f2a", "It is the roll-off of a channel that was recorded at a lower rate."),
    };

    public static string[] ModeHeadings => ["Mode", "Frequency (Hz)", "Damping (%)", "Complexity", "Largest at"];

    public static string[] PeakHeadings => ["Peak (Hz)", "Half-power damping (%)", "Height (dB)"];

    public static string[] PoleHeadings => ["Pole (Hz)", "Damping (%)", "Order", "Verdict"];

    public static IEnumerable<string[]> PoleRows(ModalResult result) => result.Diagram.OrderBy(pole => pole.FrequencyHz)
        .Select(pole => new[] { $"{pole.FrequencyHz:G5}", $"{100 * pole.DampingRatio:F2}", $"{pole.Order}", Json.Word(pole.Verdict) });

    public static IEnumerable<string[]> ModeRows(ModalResult result) => result.Modes.Select((mode, i) => new[]
    {
        $"{i + 1}",
        WithStd(mode.FrequencyHz, mode.FrequencyStdHz),
        WithStd(100 * mode.DampingRatio, 100 * mode.DampingStd),
        $"{mode.Complexity:F2}",
        mode.Shape.MaxBy(entry => entry.Value).Key,
    });

    public static IEnumerable<string[]> PeakRows(FrequencyDomainDecomposition spectra) => spectra.Peaks.Select(peak => new[]
    {
        $"{peak.FrequencyHz:G4}",
        $"{(peak.Resolved ? "" : "at most ")}{100 * peak.DampingRatio:F2}",
        $"{peak.ProminenceDb:F0}",
    });

    /// <summary>What the table of modes leaves unsaid.</summary>
    public static IEnumerable<string> Remarks(ModalResult result)
    {
        if (result.Modes.Count == 0)
        {
            yield return $"No mode stands out from the noise between {result.Bands[^1].LowHz:G3} and {result.Bands[0].HighHz:G3} Hz.";
        }
        if (result.Tones.Count > 0)
        {
            yield return $"Steady tones, which are not modes: {string.Join(", ", result.Tones.Select(tone => $"{tone.FrequencyHz:G5} Hz"))}.";
        }
    }

    public static HtmlPage Page(string source, SampleBlock record, ModalResult result, FrequencyDomainDecomposition spectra)
    {
        var page = new HtmlPage($"Modes of {source}");
        page.Paragraph($"{record.Length / record.RateHz:G4} s at {record.RateHz:G5} Hz. Each ± is one standard deviation.").Table(ModeHeadings, ModeRows(result));
        foreach (var remark in Remarks(result).Concat(result.Notes))
        {
            page.Paragraph(remark);
        }
        AddDiagram(page, result);
        AddShapes(page, result);
        var singular = new Plot("Singular values of the spectral matrix", FrequencyAxis(result), new("Density over variance (1/Hz)", AxisScale.Logarithmic));
        foreach (var (index, values) in spectra.SingularValues.Index())
        {
            singular.Line($"Singular value {index + 1}", spectra.FrequenciesHz, values);
        }
        return page.Heading("Cross-check in the frequency domain").Plot(singular).Table(PeakHeadings, PeakRows(spectra));
    }

    // Two digits of the deviation, and the value to the same place.
    private static string WithStd(double value, double std)
    {
        var format = $"F{Math.Clamp(1 - Math.Floor(Math.Log10(std)), 0, 6)}";
        return $"{value.ToString(format)} ± {std.ToString(format)}";
    }

    private static Axis FrequencyAxis(ModalResult result) => new("Frequency (Hz)", AxisScale.Logarithmic, result.Bands[^1].LowHz, result.Bands[0].HighHz);

    private static void AddDiagram(HtmlPage page, ModalResult result)
    {
        var top = Math.Max(10, result.Bands.Max(band => band.MaxOrder));
        var plot = new Plot("Poles of each order, over the spectrum", FrequencyAxis(result), new("Model order", Min: 0, Max: 1.05 * top)) { Height = 440 };
        var levels = result.Spectrum.LevelDb.DefaultIfEmpty().ToArray();
        var (lowest, range) = (levels.Min(), Math.Max(10, levels.Max() - levels.Min()));
        plot.Line($"Spectrum, over {range:F0} dB", result.Spectrum.FrequencyHz.Select(hz => (double)hz), levels.Select(db => top * (double)(db - lowest) / range), Plot.Grey);
        var groups = result.Diagram.GroupBy(pole => pole.Verdict).OrderByDescending(group => group.Key).ToList();
        foreach (var group in groups)
        {
            plot.Points(Json.Word(group.Key), group.Select(pole => (double)pole.FrequencyHz), group.Select(pole => (double)pole.Order), Verdicts[group.Key].Colour);
        }
        page.Heading("Stabilisation diagram").Plot(plot);
        page.Table(["Verdict", "Poles", "Meaning"], groups.Select(group => new[] { Json.Word(group.Key), $"{group.Count()}", Verdicts[group.Key].Meaning }).Reverse());
        page.Table(["Band (Hz)", "Rate (Hz)", "References", "Block rows", "Order of the signal", "Highest order"], result.Bands.Select(band => new[]
        {
            $"{band.LowHz:G3} to {band.HighHz:G3}", $"{band.RateHz:G4}", $"{band.References}", $"{band.BlockRows}", $"{band.SignalOrder}", $"{band.MaxOrder}",
        }));
    }

    private static void AddShapes(HtmlPage page, ModalResult result)
    {
        if (result.Modes.Count == 0)
        {
            return;
        }
        page.Heading("Shapes").Paragraph("Channels are in the record's order. The shading is two standard deviations.");
        foreach (var (index, mode) in result.Modes.Index())
        {
            string[] ids = [.. mode.Shape.Keys];
            double[] places = [.. ids.Select((_, i) => (double)i)];
            var channels = new Axis("", Min: -0.5, Max: ids.Length - 0.5) { Categories = ids };
            page.Plot(new Plot($"Mode {index + 1}, {mode.FrequencyHz:G4} Hz", channels, new("", Min: -1.15, Max: 1.15)) { Width = 480, Height = 190 }
                .Band("", places, ids.Select(id => mode.Shape[id] - 2 * mode.ShapeStd![id]), ids.Select(id => mode.Shape[id] + 2 * mode.ShapeStd![id]))
                .Line("", places, mode.Shape.Values, Plot.Blue)
                .Points("", places, mode.Shape.Values, Plot.Blue));
        }
        page.Paragraph("MAC above the diagonal and MACX below it. Two modes with a value near 1 look alike to these sensors.");
        var numbers = Enumerable.Range(0, result.Modes.Count).ToList();
        page.Table(
            numbers.Select(j => $"{j + 1}").Prepend("Mode"),
            numbers.Select(i => numbers.Select(j => $"{(j > i ? result.Mac : result.Macx)[i][j]:F2}").Prepend($"{i + 1}")));
    }
}
