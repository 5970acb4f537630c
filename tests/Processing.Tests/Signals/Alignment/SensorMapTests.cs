using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Processing.Tests.Signals.Alignment;

public class SensorMapTests
{
    private static readonly SampleBlock Deck = new(
        [.. "xyz".Select(axis => new Channel($"deck.{axis}", Quantity.Acceleration) { FullScale = 20 }), new("deck.temperature", Quantity.Temperature)],
        Feeds.StartS,
        1,
        [[1], [2], [3], [15]]);

    [Fact]
    public void Sign_and_scale_apply_to_a_sensors_motion_and_not_to_its_thermometer()
    {
        var mapped = Map(new SensorSettings { Id = "deck", Scale = 2 }, new() { Id = "deck.y", Sign = -1 }, new() { Id = "dec", Scale = 7 });

        Assert.Equal([2, -4, 6, 15], mapped.Samples.Select(row => row[0]));
        Assert.Equal(40, mapped.Channels[0].FullScale);
        Assert.Equal([1, 2, 3, 15], Deck.Samples.Select(row => row[0]));
    }

    [Fact]
    public void Orientation_names_the_axes_that_lie_along_the_bridges() =>
        Assert.Equal([2, -1, 3, 15], Map(new SensorSettings { Id = "deck", Orientation = ["y", "-x", "z"] }).Samples.Select(row => row[0]));

    [Fact]
    public void A_sensor_turned_a_quarter_has_its_x_along_the_bridges_y() =>
        Assert.Equal([-2, 1, 3, 15], Map(new SensorSettings { Id = "deck", Rotation = 90 }).Samples.Select(row => row[0]));

    [Fact]
    public void Orientation_without_all_three_axes_warns_and_changes_nothing()
    {
        var warnings = new List<string>();
        var mapped = new SensorMap([new() { Id = "deck", Rotation = 90 }]).Apply(Deck.Select(["deck.x"]), warnings.Add).Single();

        Assert.Equal(1, mapped.Samples[0][0]);
        Assert.Contains("need its x, y and z", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(130)]
    public void A_replacement_takes_over_the_channel_from_its_date(int fromS)
    {
        // The old sensor goes on sending rubbish, and the new one is wired the other way round and was on the bench before.
        static SampleBlock Changed(SampleBlock packet, Func<double, double> change) => packet with { Samples = [[.. packet.Samples[0].Select(change)]] };
        var old = Feeds.Live("deck", 0, 400).Select(packet => packet.StartS < Feeds.StartS + fromS ? packet : Changed(packet, _ => 99));
        var spare = Feeds.Live("spare", 0, 400).Select(packet => Changed(packet, x => packet.StartS < Feeds.StartS + fromS ? 99 : -x));
        SensorSettings entry = new() { Id = "spare", Replaces = "deck", Sign = -1, From = UtcTime.ToDate(Feeds.StartS + fromS) };
        var output = CollectedOutput.Of(Feeds.ByArrival(old, spare), Feeds.Options(50, 50) with { Sensors = [entry] });

        Assert.Equal(Enumerable.Range(0, 8).Select(i => 50.0 * i), output.Starts);
        Assert.All(output.Windows, window => Assert.Equal("deck.z", Assert.Single(window.Data.Channels).Id));
        Assert.All(output.Windows, window => Assert.InRange(Feeds.Error(window.Data), 0, 1e-9));
        Assert.Equal(("deck", "spare"), (output.Windows[0].Data.Channels[0].Sensor, output.Windows[^1].Data.Channels[0].Sensor));
    }

    [Fact]
    public void A_replacement_with_no_date_says_that_it_leaves_out_the_old_sensor()
    {
        var warnings = new List<string>();
        var options = new AlignmentOptions { Sensors = [new() { Id = "spare", Replaces = "deck" }] };

        var error = Assert.Throws<InputException>(() => Recording.Combine(Feeds.Live("deck", 0, 10), options, warnings.Add));

        Assert.Contains("check replaces and from", error.Message);
        Assert.Contains("'deck' is left out, as 'spare' replaces it at all times", Assert.Single(warnings));
    }

    private static SampleBlock Map(params SensorSettings[] entries) => new SensorMap(entries).Apply(Deck, Assert.Fail).Single();
}
