using System.Text.Json.Nodes;

namespace BridgeMonitor.Host.Tests.Commands;

public class LoggerCommandTests
{
    [Fact]
    public async Task Four_loggers_give_their_offsets_and_the_six_modes_with_no_settings()
    {
        var truth = JsonNode.Parse(File.ReadAllText(Repository.Recording("synthetic/truth.json")))!["loggers"]!;
        var found = await Bridgemon.JsonAsync("modes", Repository.Recording("synthetic/loggers"));

        Assert.True((bool)found["shapes_reliable"]!);
        Assert.Equal(3, found["clocks"]!.AsArray().Count);
        foreach (var (index, clock) in found["clocks"]!.AsArray().Index())
        {
            var sinceS = ((DateTimeOffset)clock!["time"]! - new DateTimeOffset(2020, 9, 3, 13, 10, 0, TimeSpan.Zero)).TotalSeconds;
            var errorS = (double)clock["offset_s"]! - (double)truth["clock_ahead_s"]![index + 1]! - 1e-6 * (double)truth["clock_fast_ppm"]![index + 1]! * sinceS;
            Assert.InRange(errorS, -0.02, 0.02);
        }
        foreach (var (frequency, shape) in truth["frequency_hz"]!.AsArray().Zip(truth["shapes_z"]!.AsArray()))
        {
            var mode = found["modes"]!.AsArray().MinBy(mode => Math.Abs((double)mode!["frequency_hz"]! - (double)frequency!))!;
            var pairs = "ABCD".Select((logger, i) => (Found: (double)mode["shape"]![$"CCDC1002000000{logger}.z"]!, True: (double)shape![i]!)).ToList();
            Assert.InRange((double)mode["frequency_hz"]! / (double)frequency!, 0.99, 1.01);
            Assert.InRange(Math.Pow(pairs.Sum(p => p.Found * p.True), 2) / pairs.Sum(p => p.Found * p.Found) / pairs.Sum(p => p.True * p.True), 0.95, 1);
        }
    }
}
