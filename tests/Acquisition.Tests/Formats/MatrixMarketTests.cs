using BridgeMonitor.Acquisition.Formats.MatrixMarket;
using CsCheck;

namespace BridgeMonitor.Acquisition.Tests.Formats;

public class MatrixMarketTests
{
    private const string Sparse = "%%MatrixMarket matrix coordinate real symmetric\n";

    [Theory]
    [InlineData(Sparse + "% exported\n\n2 2 3\n1 1 4\n2 1 -1.5\n2 2 3\n")]
    [InlineData("%%matrixmarket MATRIX coordinate real symmetric\r\n 2\t2 3\r\n1 1 0.4D+01\r\n1 2 -1.5\r\n2 2 3")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 4\n1 2 -1.5\n2 1 -1.5\n2 2 3\n")]
    [InlineData("%%MatrixMarket matrix array real symmetric\n2 2\n4\n-1.5\n3\n")]
    [InlineData("%%MatrixMarket matrix array real general\n2 2\n4\n-1.5\n-1.5\n3\n")]
    public void Every_layout_gives_the_same_matrix(string text) =>
        Assert.Equal([(0, 0, 4), (0, 1, -1.5), (1, 0, -1.5), (1, 1, 3.0)], Read(text).Entries.Order());

    [Theory]
    [InlineData("", "line 1: expected a header")]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n", "line 1: expected a header")]
    [InlineData(Sparse + "2 3 1\n", "line 2: the matrix has 2 rows and 3 columns")]
    [InlineData(Sparse + "2 2 2\n1 1 4\n", "ends after 1 of its 2 entries")]
    [InlineData(Sparse + "2 2 1\n1 1 4\n2 2 4\n", "line 4: there are more than")]
    [InlineData(Sparse + "2 2 1\n0 1 4\n", "line 3: '0' is not a whole number from 1 to 2")]
    [InlineData(Sparse + "2 2 1\n1 1 NaN\n", "line 3: 'NaN' is not a number")]
    [InlineData(Sparse + "2 2 2\n2 1 4\n1 2 4\n", "line 4: a symmetric file must hold only one triangle")]
    public void A_faulty_file_is_refused_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Any_one_changed_character_is_read_within_bounds_or_refused()
    {
        const string Text = Sparse + "3 3 3\n1 1 4e2\n3 1 -1.5\n2 2 3\n";
        Gen.Select(Gen.Int[0, Text.Length - 1], Gen.Char["0123456789 \n-.e%x"]).Sample(
            (index, character) =>
            {
                var error = Record.Exception(() =>
                {
                    var matrix = Read(Text[..index] + character + Text[(index + 1)..]);
                    Assert.All(matrix.Entries, entry => Assert.InRange(Math.Max(entry.Row, entry.Column), 0, matrix.Size - 1));
                });
                Assert.True(error is null or InputException, error?.ToString());
            },
            seed: "0000000000001",
            iter: 300,
            threads: 1);
    }

    private static MatrixEntries Read(string text) => MatrixMarketFile.Read(new StringReader(text), "k.mtx");
}
