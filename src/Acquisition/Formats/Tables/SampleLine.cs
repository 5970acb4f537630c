using System.Text;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Tables;

internal enum CellKind
{
    Missing,
    Number,
    Stamp,
    Text,
}

/// <summary>One of a table's first lines, split into cells.</summary>
internal sealed class SampleLine
{
    private static readonly string[] SpreadsheetErrors = ["#N/A", "#NV", "#DIV/0", "#VALUE!", "#WERT!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

    public SampleLine(long number, byte[] bytes, byte separator)
    {
        (Number, Bytes) = (number, bytes);
        IsComment = Comments(bytes);
        Cells = Tables.Cells.Split(IsComment ? bytes.AsSpan().TrimStart("#% "u8) : bytes, separator);
        Kinds = new CellKind[Cells.Count];
        for (var column = 0; column < Kinds.Length; column++)
        {
            Kinds[column] = KindOf(Cells[column]);
            Values += Kinds[column] is CellKind.Number or CellKind.Stamp ? 1 : 0;
            Texts += Kinds[column] == CellKind.Text ? 1 : 0;
        }
    }

    public long Number { get; }

    public byte[] Bytes { get; }

    public bool IsComment { get; }

    public List<byte[]> Cells { get; }

    public CellKind[] Kinds { get; }

    /// <summary>How many cells hold a number or a time.</summary>
    public int Values { get; }

    public int Texts { get; }

    /// <summary>A spreadsheet's error, such as #N/A or #DIV/0!, is a cell and no comment.</summary>
    public static bool Comments(ReadOnlySpan<byte> line) =>
        line is [(byte)'#' or (byte)'%', ..] && !SpreadsheetErrors.Any(Encoding.Latin1.GetString(line[..Math.Min(line.Length, 8)]).StartsWith);

    public CellKind KindAt(int column) => column < Kinds.Length ? Kinds[column] : CellKind.Missing;

    private static CellKind KindOf(byte[] cell) =>
        Numbers.TryParse(cell, (byte)'.', out _) || Numbers.TryParse(cell, (byte)',', out _) ? CellKind.Number
        : Numbers.IsMissing(cell) ? CellKind.Missing
        : Stamp.TryParse(cell, out _) ? CellKind.Stamp
        : CellKind.Text;
}
