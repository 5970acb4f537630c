using BridgeMonitor.Storage.Database;
using BridgeMonitor.Storage.Influx;
using static BridgeMonitor.Storage.Tests.Examples;

namespace BridgeMonitor.Storage.Tests.Database;

public sealed class TrendTests : IDisposable
{
    private readonly Store store = Store.Temporary("demo");

    private long Id => store.Trends.Series().Single().Id;

    public void Dispose() => store.Dispose();

    [Fact]
    public void A_second_write_adds_its_fields_to_the_first_whatever_the_order_of_the_tags()
    {
        store.Trends.Write([TrendPoint.Of("m", T0, ("a", 0.1 + 0.2), ("b", 2)).Tagged("x", "1").Tagged("y", "2")]);
        store.Trends.Write([TrendPoint.Of("m", T0, ("b", 3), ("c", 4), ("d", double.NaN)).Tagged("y", "2").Tagged("x", "1")]);
        store.Trends.Write([TrendPoint.Of("nothing", T0, ("d", double.PositiveInfinity))]);

        Assert.Equal(new Dictionary<string, double> { ["a"] = 0.1 + 0.2, ["b"] = 3, ["c"] = 4 }, store.Trends.Latest(Id)!.Fields);
    }

    [Fact]
    public void Points_are_queued_with_the_site_only_where_influxdb_is_fed()
    {
        using var feeding = Store.Temporary("demo", feedsInflux: true);
        feeding.Trends.Write([Mode(T0 + 0.25, 2.5)]);
        store.Trends.Write([Mode(T0, 2.5)]);

        Assert.Equal("mode,mode=1,site=demo frequency_hz=2.5 1767225600250000000", Assert.Single(feeding.Outbox.Peek(InfluxCourier.Queue, 9)).Payload);
        Assert.Empty(store.Outbox.Peek(InfluxCourier.Queue, 9));
    }

    [Fact]
    public void A_few_points_decades_apart_are_drawn_exactly()
    {
        double[] timesS = [-86400.5, 7e8, 7e8 + 1, T0];
        store.Trends.Write(timesS.Reverse().Select(timeS => Mode(timeS, 3)));

        Assert.Equal(timesS, store.Trends.Thinned(Id, double.MinValue, double.MaxValue, 4).Select(bucket => bucket.TimeS));
        Assert.Equal(T0, store.Trends.Latest(Id)!.TimeS);
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(200)]
    [InlineData(10)]
    public void Thinning_agrees_with_the_points_after_shuffled_repeated_and_corrected_writes(int wanted)
    {
        var random = new Random(1);
        var points = Enumerable.Range(-2500, 5000).Select(minute => Mode(60.0 * minute, random.NextDouble())).ToArray();
        store.Trends.Write([Mode(600, 1e6)]);
        foreach (var some in points.Concat(points[..500]).OrderBy(_ => random.Next()).Chunk(700))
        {
            store.Trends.Write(some);
        }

        var buckets = store.Trends.Thinned(Id, -1e9, 1e9, wanted);

        Assert.InRange(buckets.Count, wanted / 2, 2 * wanted);
        Assert.Equal(points.Select(point => point.TimeS), store.Trends.Read(Id, -1e9, 1e9).Select(point => point.TimeS));
        var first = 0;
        foreach (var bucket in buckets)
        {
            var inside = points[first..(first += (int)bucket.Count)];
            var (values, range) = (inside.Select(point => point.Fields["frequency_hz"]).ToArray(), bucket.Fields["frequency_hz"]);
            Assert.Equal(inside.Average(point => point.TimeS), bucket.TimeS, 1e-3);
            Assert.Equal(values.Average(), range.Mean, 1e-12);
            Assert.Equal((values.Min(), values.Max()), (range.Min, range.Max));
        }
        Assert.Equal(points.Length, first);
    }
}
