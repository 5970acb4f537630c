using System.Text.Json.Nodes;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Processing.Numerics;

namespace BridgeMonitor.Host.Tests.Commands;

public sealed class ModesCommandTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Painter_Streets_first_vertical_mode_agrees_with_the_published_one_in_the_moderate_events()
    {
        var errors = new List<double>();
        foreach (var row in Rows("csmip/painter-published.csv").Where(row => double.Parse(row[2]) < 0.3))
        {
            var document = await Bridgemon.JsonAsync("modes", Repository.Recording($"csmip/painter/{row[0]}"), "--channels", "6,8", "--band", "1:10");
            errors.Add(Math.Abs(Frequencies(document)[0] / double.Parse(row[3]) - 1));
        }
        Assert.Equal(12, errors.Count);
        Assert.All(errors, error => Assert.InRange(error, 0, 0.06));
        Assert.InRange(errors.Count(error => error <= 0.03), 9, 12);
    }

    [Fact]
    public async Task The_Weimar_frame_gives_its_authors_modes()
    {
        var found = Frequencies(await Bridgemon.JsonAsync("modes", Repository.Recording("ambient/weimar-frame.csv"), "--rate", "256", "--band", "0.5:16"));
        var published = Rows("ambient/weimar-frame-reference.csv").Select(row => double.Parse(row[0]));
        Assert.Equal(published, found, (expected, actual) => Math.Abs(actual / expected - 1) <= 0.005);
    }

    [Fact]
    public async Task The_synthetic_deck_gives_its_eight_modes_and_no_others()
    {
        var truth = JsonNode.Parse(File.ReadAllText(Repository.Recording("synthetic/truth.json")))!["deck.csv"]!;
        var modes = (await Bridgemon.JsonAsync("modes", Repository.Recording("synthetic/deck.csv")))["modes"]!.AsArray();
        Assert.Equal(8, modes.Count);
        foreach (var (k, mode) in modes.Index())
        {
            Assert.Equal((double)truth["frequency_hz"]![k]!, (double)mode!["frequency_hz"]!, 3 * (double)mode["frequency_std_hz"]!);
            Assert.Equal((double)truth["damping_ratio"]![k]!, (double)mode["damping_ratio"]!, 3 * (double)mode["damping_std"]!);
            Assert.Equal(16, mode["shape"]!.AsObject().Count);
        }
    }

    // Taciroglu and Ghahari (2019) quote 2.47 Hz with the embankments as inputs, and 3.72 Hz with the abutments and the footing.
    [Fact]
    public async Task Meloland_held_at_its_embankments_and_footing_gives_its_transverse_mode()
    {
        var document = await Bridgemon.JsonAsync("modes", Repository.Recording("csmip/meloland"), "--inputs", "11,2,26", "--channels", "5,7,9");
        Assert.InRange(Frequencies(document)[0], 2.47, 3.72);
        Assert.All(document["modes"]![0]!["shape"]!.AsObject(), entry => Assert.InRange((double)entry.Value!, 0.7, 1));
    }

    [Fact]
    public async Task The_managed_kernels_give_the_same_modes_as_OpenBlas()
    {
        Assert.SkipUnless(Dense.UsesOpenBlas, "OpenBLAS is not installed.");
        var table = Table(RandomStructure.Varied(seed: 3) with { DurationS = 200 });
        using var managed = new ChildProcess(Bridgemon.Executable, ["modes", table, "--json"], new Dictionary<string, string> { [Dense.ManagedOnlyVariable] = "1" });
        Assert.Equal(0, await managed.ExitAsync());
        var native = Figures(await Bridgemon.JsonAsync("modes", table));
        Assert.NotEmpty(native);
        Assert.Equal(native, Figures(JsonNode.Parse(managed.Output)!), (first, second) => Math.Abs(first - second) < 1e-7);

        static List<double> Figures(JsonNode document) => [.. document["modes"]!.AsArray()
            .SelectMany(mode => mode!.AsObject().Concat(mode["shape"]!.AsObject()))
            .Where(entry => entry.Value is JsonValue)
            .Select(entry => (double)entry.Value!)];
    }

    [Fact]
    public async Task The_report_stands_alone_and_keeps_names_as_text()
    {
        var record = (RandomStructure.Deck(3, 25, 300, 2, 5) with { Tone = new(8, 0, [1, 1, -1]) }).Record(seed: 1);
        CsvWriter.Write(temp["deck.csv"], record with { Channels = [new("<b>x", Quantity.Acceleration), .. record.Channels.Skip(1)] });
        var result = await Bridgemon.RunAsync("modes", temp["deck.csv"], "--report", temp["modes.html"], "--peaks", "--poles");
        Assert.Equal(0, result.Status);
        Assert.Contains("Steady tones, which are not modes: 8 Hz.", result.Output);
        Assert.Contains("Half-power damping", result.Output);
        Assert.Contains("Verdict", result.Output);
        var page = File.ReadAllText(temp["modes.html"]);
        Assert.Contains("Stabilisation diagram", page);
        Assert.Contains("<svg", page);
        Assert.Contains("&lt;b&gt;x", page);
        Assert.DoesNotMatch("<b>x|src=|<link|NaN", page);
    }

    [Theory]
    [InlineData("--band", "5:1", "--band")]
    [InlineData("--block-rows", "0", "--block-rows: must be a whole number from 3 to 500")]
    [InlineData("--max-order", "1", "--max-order: must be a whole number from 2 to 400")]
    [InlineData("--report", "", "the argument after --report is empty")]
    [InlineData("--report", ".", "'.' is not the name of a file")]
    [InlineData("--channels", "a1,a1", "--channels")]
    [InlineData("--inputs", "a9", "no channel 'a9'")]
    [InlineData("--band", "40:50", "deck.csv: the band starts at 40 Hz")]
    public async Task A_bad_option_is_refused_by_name(string option, string value, string message) =>
        Assert.Contains(message, await Bridgemon.RefusalAsync("modes", Table(RandomStructure.Deck(2, 25, 20, 2)), option, value));

    private static IEnumerable<string[]> Rows(string recording) => File.ReadLines(Repository.Recording(recording)).Skip(1).Select(line => line.Split(','));

    private static List<double> Frequencies(JsonNode document) => [.. document["modes"]!.AsArray().Select(mode => (double)mode!["frequency_hz"]!)];

    private string Table(RandomStructure structure)
    {
        CsvWriter.Write(temp["deck.csv"], structure.Record(seed: 1));
        return temp["deck.csv"];
    }
}
