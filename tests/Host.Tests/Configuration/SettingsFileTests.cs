using System.Text;
using BridgeMonitor.Acquisition.Sources.Folder;
using BridgeMonitor.Host.Configuration;
using CsCheck;

namespace BridgeMonitor.Host.Tests.Configuration;

public sealed class SettingsFileTests : IDisposable
{
    private const string Typical = """
        site: Brücke
        data: ./data
        http: { listen: "127.0.0.1:8080" }
        window: { length: 600, step: 60 }        # seconds
        sources:
          - { type: folder, path: ./inbox }
          - { type: mqtt, host: 127.0.0.1, port: 1883, topic: "sensors/#", format: json }
          - { type: serial, port: /dev/ttyUSB0, baud: 115200, format: lines, sensor: deck, rate: 100, unit: g, channels: [x, y, z] }
        influxdb: { url: "http://127.0.0.1:8086", database: bridge }
        """;

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    public void A_file_reads_the_same_however_it_was_saved_and_its_paths_start_beside_it(string encoding, string newline)
    {
        File.WriteAllText(temp["b.yaml"], Typical.ReplaceLineEndings(newline), Encoding.GetEncoding(encoding));

        var site = SettingsFile.Load(temp["b.yaml"], forDaemon: true);

        Assert.Equal(("Brücke", temp["data"], 600, 3), (site.Site, site.Data, site.Window.Length, site.Sources.Count));
        Assert.Equal(temp["inbox"], Assert.IsType<FolderSettings>(site.Sources[0]).Path);
    }

    [Fact]
    public void A_value_in_a_legacy_code_page_is_refused_with_its_line()
    {
        File.WriteAllText(temp["b.yaml"], Typical, Encoding.Latin1);

        Assert.Contains("line 1: is not UTF-8", Assert.Throws<InputException>(() => SettingsFile.Load(temp["b.yaml"])).Message);
    }

    [Fact]
    public async Task Every_problem_is_reported_at_once_with_its_line_and_nothing_starts()
    {
        var path = temp.Write("b.yaml", """
            site: demo
            windw: { length: 600 }
            http: { listen: "0.0.0.0:8080" }
            sources:
              - { type: mqtt, host: 127.0.0.1, topic: a, port: 99999 }
              - { type: telegraph }
            baseline:
              days: 1,5
            """);

        var message = await Bridgemon.RefusalAsync("run", "--config", path);

        string[] expected = ["line 2: windw: unknown key", "window", "line 3: http.listen", "line 5: sources[0].port", "line 6: sources[1].type", "line 8: baseline.days"];
        Assert.All(expected, part => Assert.Contains(part, message));
        Assert.False(Directory.Exists(temp["data"]));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("site: a", "sources: at least one")]
    [InlineData("sources: [{ type: folder, path: x }]", "site: is required")]
    [InlineData("site: a/b", "MQTT topics")]
    [InlineData("site: a\nsite: b", "line 2")]
    [InlineData("site: a\nsensors:\n\t- id: x", "line 3: not valid YAML: this line has a tab")]
    [InlineData("data: d\nsite:\u00a0a\nwindow: { step: 6 }", "line 2: not valid YAML: this line has a no-break space")]
    [InlineData("site: a\n---\nsite: b", "second YAML document")]
    [InlineData("site: a\nwindow: { length: .nan }", "not a number")]
    [InlineData("site: a\nhttp: { token: 'env:NOT_SET_ANYWHERE' }", "NOT_SET_ANYWHERE is not set")]
    public void Bad_settings_name_their_cause(string yaml, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => SettingsFile.Parse(yaml, "b.yaml", forDaemon: true)).Message);

    [Fact]
    public void A_secret_comes_from_a_file_and_is_never_printed()
    {
        temp.Write("token", "a-long-enough-token\n");

        var http = SettingsFile.Parse("site: a\nhttp: { token: 'file:token' }", temp["b.yaml"]).Http;

        Assert.Equal("a-long-enough-token", http.Token!.Text);
        Assert.DoesNotContain("long-enough", http.ToString());
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes()
    {
        var text = Typical + File.ReadAllText(Repository.Example("two-span.yaml")).Split("\nmodel:")[1].Insert(0, "\nmodel:");
        var edits = Gen.Select(Gen.Int[0, text.Length - 9], Gen.Int[0, 8], Gen.String[Gen.Char["{}[]:,-&*!|>'\"#%\n\t 0e.x"], 0, 3]);

        edits.Sample((at, removed, added) =>
        {
            var problem = Record.Exception(() => SettingsFile.Parse(text.Remove(at, removed).Insert(at, added), "b.yaml"));
            Assert.True(problem is null or InputException, problem?.ToString());
        }, seed: "0000000000aa", iter: 500, threads: 1);
    }

    [Fact]
    public void Only_a_change_of_meaning_changes_the_fingerprint()
    {
        static string Of(string yaml) => AnalysisSetup.Fingerprint(SettingsFile.Parse(yaml, "b.yaml"));
        var example = File.ReadAllText(Repository.Example("two-span.yaml"));

        Assert.Equal(Of(example), Of(example.Replace("Left support", "West support").Replace("15000", "1.5e4") + "window: { length: 600, step: 30 }"));
        Assert.NotEqual(Of(example), Of(example.Replace("node_mass: 500", "node_mass: 510")));
        Assert.NotEqual(Of(Typical), Of(Typical.Replace("rate: 100", "rate: 100.5")));
    }
}
