using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Processing.Tests.Baselines;

/// <summary>A baseline of 200 hourly windows, a loss from the 400th, and some of the dates wrong.</summary>
public sealed class WrongDateTests
{
    private const double DayS = 86400;
    private static readonly SimulatedHistory Summer = new(1) { StartDay = 160, MeanC = 12 };
    private static readonly List<Observation> Rows = [.. Summer.WithStep(400, -3).Rows(450)];

    [Theory]
    [InlineData(0, 1, 4000, false, false)]
    [InlineData(1, 1, 4000, false, false)]
    [InlineData(300, 5, 60, false, false)]
    [InlineData(0, 100, 4000, true, false)]
    [InlineData(150, 200, 20, true, false)]
    [InlineData(300, 150, -9000, true, false)]
    [InlineData(300, 150, -9000, false, true)]
    [InlineData(250, 100, -9000, true, false)]
    public void A_spell_of_wrong_dates_neither_stops_detection_nor_raises_an_alert(int first, int count, double offDays, bool arrivalKnown, bool live)
    {
        var rows = Rows.Select((row, index) => row with
        {
            TimeS = row.TimeS + (index >= first && index < first + count ? offDays * DayS : 0),
            ArrivalS = arrivalKnown ? row.TimeS : null,
            IsLive = live,
        }).ToList();
        var (watch, store) = (new Watch(200), new MemoryStore());
        foreach (var part in rows.Chunk(101))
        {
            watch.Observe(part).Restart(store);
        }

        Assert.InRange(rows.FindIndex(row => row.TimeS == watch.Changes[0].TimeS), 400, 412);
        Assert.Equal(-5.9, watch.Changes[^1].ChangePercent!.Value, 1.0);
    }

    [Fact]
    public void A_card_from_before_the_damage_clears_nothing_and_the_status_says_that_it_is_passed_over()
    {
        var card = Rows[..400].Select((row, index) => row with { TimeS = row.TimeS - 1800, ArrivalS = Rows[429].TimeS + index });
        var watch = new Watch(200).Observe(Rows[..430]).Observe(card);
        Assert.Contains("is not judged", watch.Detector.Status.Text);

        Assert.Equal(new Watch(200).Observe(Rows).Findings.Select(finding => finding.Message), watch.Observe(Rows[430..]).Findings.Select(finding => finding.Message));
        Assert.DoesNotContain("is not judged", watch.Detector.Status.Text);
    }

    [Fact]
    public void A_card_from_before_a_repair_does_not_found_the_new_baseline()
    {
        var watch = new Watch(200).Observe(Rows[400..]);
        watch.Detector.StartNew("repaired", null, Rows[^1].TimeS);

        Assert.Equal(0, watch.Observe(Rows[..400]).Detector.Status.Learned);
    }
}
