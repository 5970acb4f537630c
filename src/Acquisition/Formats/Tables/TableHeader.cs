using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Finds the headings among the lines above a table's rows.</summary>
/// <param name="Line">The line of headings, or null where the table has none.</param>
/// <param name="FirstRowLine">The number of the line at which the rows begin.</param>
internal sealed record TableHeader(Heading[] Headings, SampleLine? Line, long FirstRowLine)
{
    public static TableHeader Find(TableSample sample, string file, string? codePage)
    {
        if (sample.HasNumberedColumns)
        {
            return new([.. Texts(sample.Preamble[0], sample, codePage).Select(Heading.Parse)], sample.Preamble[0], sample.Preamble[0].Number + 1);
        }
        var candidates = sample.Preamble.Where(line => line.Texts > 0 && !IsSpoiltRow(line, sample))
            .Select(line => (Line: line, Texts: Texts(line, sample, codePage))).ToList();
        var needed = sample.Kinds.Count(kind => kind is CellKind.Number or CellKind.Stamp);
        var named = candidates.FindAll(candidate => candidate.Texts.Count(text => text != "") >= Math.Max(needed - 1, Math.Min(needed, 2)));
        // A comment counts only if it fits exactly, as NumPy writes it, and no plain line does.
        named = named.Exists(candidate => !candidate.Line.IsComment)
            ? named.FindAll(candidate => !candidate.Line.IsComment)
            : named.FindAll(candidate => candidate.Texts.Count == sample.Width);
        if (named.Count == 0)
        {
            return Absent(sample, file, candidates.ConvertAll(candidate => candidate.Line));
        }

        var (line, texts) = named.FindLast(candidate => !AreUnits(candidate.Texts) && !IsCampbellProcessing(candidate.Texts)) is { Line: not null } last
            ? last
            : named[0];
        var below = candidates.FindAll(candidate => candidate.Line.Number > line.Number);
        var units = below.Find(candidate => AreUnits(candidate.Texts)).Texts;
        if (texts.Count == sample.Width - 1 && sample.Kinds[^1] != CellKind.Missing && TableLayout.CountsRows(sample, 0))
        {
            // R writes no heading above its row names.
            texts.Insert(0, "");
        }
        var headings = texts.Select((text, column) => Heading.Parse(text) is var heading && heading.UnitText == "" && column < units?.Count
            ? heading with { UnitText = Bare(units[column]) }
            : heading);
        return new([.. headings], line, (below.Count > 0 ? below[^1].Line : line).Number + 1);
    }

    private static TableHeader Absent(TableSample sample, string file, List<SampleLine> titles)
    {
        if (titles.FindLast(line => !line.IsComment) is { Cells.Count: > 1 } line && sample.Separator != ' ' && line.Values == 0)
        {
            throw new InputException(file, line.Number, $"has {line.Cells.Count} headings, but the rows have {sample.Width} cells. " +
                "Name every column; if the numbers have decimal commas, separate the cells with semicolons");
        }
        var spoilt = sample.Preamble.Find(line => IsSpoiltRow(line, sample));
        return new([.. sample.Kinds.Select(_ => new Heading("", ""))], null, (spoilt ?? sample.Rows[0]).Number);
    }

    /// <summary>A row with a bad cell must be reported, not taken for the headings.</summary>
    private static bool IsSpoiltRow(SampleLine line, TableSample sample) =>
        !line.IsComment && line.Cells.Count == sample.Width && line.Values > 0
        && (line.Kinds[0] is CellKind.Number or CellKind.Stamp
            || line.Values >= line.Texts && line.Cells.Skip(1).Any(cell => cell.Contains((byte)'.') && Numbers.TryParse(cell, (byte)'.', out _)));

    private static List<string> Texts(SampleLine line, TableSample sample, string? codePage)
    {
        var texts = new List<string>();
        foreach (var text in line.Cells.Select(cell => TextEncodings.Decode(cell, codePage)))
        {
            if (sample.Separator == ' ' && line.Cells.Count > sample.Width && texts.Count > 0 && text is ['[' or '(', ..])
            {
                texts[^1] += " " + text;
            }
            else
            {
                texts.Add(text);
            }
        }
        return texts;
    }

    private static bool AreUnits(List<string> texts) =>
        2 * texts.Count(text => text is ['[', .., ']'] or ['(', .., ')'] or "TS" or "RN" || Heading.IsUnit(text)) > texts.Count(text => text != "");

    /// <summary>Campbell Scientific loggers say on a fourth line how each column was sampled.</summary>
    private static bool IsCampbellProcessing(List<string> texts) => texts.TrueForAll(text => text is "" or "Smp" or "Avg" or "Min" or "Max" or "Std" or "Tot");

    private static string Bare(string unit) => unit is ['[' or '(', .. var inner, ']' or ')'] ? inner.Trim() : unit;
}
