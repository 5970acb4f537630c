using System.Globalization;

namespace BridgeMonitor.Acquisition.Formats.MatrixMarket;

/// <summary>Reads a real square matrix in NIST's Matrix Market format: coordinate or array, general or symmetric.</summary>
internal sealed class MatrixMarketFile
{
    private const int MostRows = 1_000_000;
    private readonly TextReader text;
    private readonly string name;
    private long line;

    private MatrixMarketFile(TextReader text, string name) => (this.text, this.name) = (text, name);

    public static MatrixEntries Read(string path)
    {
        using var text = File.Exists(path) ? File.OpenText(path) : throw new InputException(path, "there is no such matrix file");
        return Read(text, path);
    }

    public static MatrixEntries Read(TextReader text, string name) => new MatrixMarketFile(text, name).ReadMatrix();

    private MatrixEntries ReadMatrix()
    {
        line = 1;
        if (Words(text.ReadLine()?.ToLowerInvariant() ?? "") is not
            ["%%matrixmarket", "matrix", ("coordinate" or "array") and var layout, "real" or "double" or "integer", ("general" or "symmetric") and var symmetry])
        {
            throw Error("expected a header such as '%%MatrixMarket matrix coordinate real symmetric'. Complex and pattern matrices are not supported");
        }
        var (sparse, symmetric) = (layout == "coordinate", symmetry == "symmetric");
        var sizes = Next(sparse ? 3 : 2) ?? throw Error("the file ends before the line of sizes");
        var size = Whole(sizes[0], 1, MostRows);
        if (Whole(sizes[1], 1, MostRows) != size)
        {
            throw Error($"the matrix has {sizes[0]} rows and {sizes[1]} columns; it must be square");
        }
        var count = sparse ? Whole(sizes[2], 0, int.MaxValue) : symmetric ? size * (size + 1L) / 2 : (long)size * size;
        var entries = new List<(int Row, int Column, double Value)>();
        var (row, column, triangle) = (0, 0, 0);
        for (var read = 0L; read < count; read++)
        {
            var words = Next(sparse ? 3 : 1) ?? throw Error($"the file ends after {read} of its {count} entries");
            (row, column) = sparse ? (Whole(words[0], 1, size) - 1, Whole(words[1], 1, size) - 1) : (row, column);
            if (symmetric && row != column)
            {
                triangle = triangle == Math.Sign(column - row) ? throw Error("a symmetric file must hold only one triangle") : Math.Sign(row - column);
                entries.Add((column, row, Number(words[^1])));
            }
            entries.Add((row, column, Number(words[^1])));
            (row, column) = row + 1 < size ? (row + 1, column) : (symmetric ? column + 1 : 0, column + 1);
        }
        entries.RemoveAll(entry => entry.Value == 0);
        return Next(sparse ? 3 : 1) is null ? new(size, entries) : throw Error($"there are more than the {count} entries that the file announces");
    }

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private string[]? Next(int count)
    {
        while (text.ReadLine() is { } next)
        {
            line++;
            if (Words(next) is [[not '%', ..], ..] words)
            {
                return words.Length == count ? words : throw Error($"expected {count} values, found {words.Length}");
            }
        }
        return null;
    }

    private int Whole(string word, int least, int most) => int.TryParse(word, out var number) && number >= least && number <= most
        ? number
        : throw Error($"'{word}' is not a whole number from {least} to {most}");

    // Fortran programs write the exponent with a D.
    private double Number(string word) =>
        double.TryParse(word.Replace('D', 'E').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw Error($"'{word}' is not a number");

    private InputException Error(string cause) => new(name, line, cause);
}
