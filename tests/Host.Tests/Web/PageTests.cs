using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace BridgeMonitor.Host.Tests.Web;

[Collection(nameof(DamagedBridge))]
public sealed class PageTests(DamagedBridge bridge)
{
    [Fact]
    public async Task An_operator_reads_the_alert_on_the_first_screen_opens_its_evidence_and_acknowledges_it()
    {
        await using var phone = await Phone.OfAsync(bridge.Browser, bridge.Served);
        await phone.OpenAsync("status");
        string[] firstScreen = ["Simulated bridge", "The bridge's stiffness has changed", "Middle support stiffness down", "in simulated time", "Open the alert"];
        foreach (var words in firstScreen)
        {
            await phone.SeesAsync(words);
        }
        // The weakened support is told by a mark and a figure, and not by its colour alone.
        Assert.Matches(@"^Middle support stiffnessmiddle▼ −2\d\.\d%$", Assert.Single(await phone.Page.Locator(".sketch .lost").AllTextContentsAsync()));
        Assert.StartsWith("Deck stiffness", await phone.Page.TextContentAsync(".sketch .member"));

        await phone.Page.GetByText("Open the alert").ClickAsync();
        await phone.Page.GetByText("Around the onset").WaitForAsync();
        await phone.Page.GetByText("Evidence, times the threshold").WaitForAsync();
        await phone.SeesChartAsync("Middle support stiffness");
        await phone.SeesChartAsync("air");

        await phone.Page.GetByLabel("Your name").FillAsync("night shift");
        await phone.Page.GetByRole(AriaRole.Button, new() { Name = "Acknowledge" }).ClickAsync();
        await phone.Page.GetByText("Acknowledged by night shift").WaitForAsync();
        Assert.Equal((AlertState.Acknowledged, "night shift"), (bridge.Alert.State, bridge.Alert.AcknowledgedBy));
    }

    [Fact]
    public async Task Every_view_draws_its_data()
    {
        await using var phone = await Phone.OfAsync(bridge.Browser, bridge.Served);
        (string View, string Chart, string Words)[] views =
        [
            ("trends", "m1", "1 Mar 2026 "),
            ("trends?show=frequency-change&span=day", "m1", "raw, as measured"),
            ("trends?show=temperature", "m1", "since its onset"),
            ("trends?show=damping", "m1", "2 standard deviations"),
            ("trends?show=stiffness", "Deck stiffness", "Left support stiffness"),
            ("trends?show=stiffness-change", "Middle support stiffness", "compensated for the weather"),
            ("trends?show=evidence", "Evidence of a change", "1 is the threshold"),
            ("trends?show=level", "n4", "n13"),
            ("modes", "Model order", "Mode shapes"),
            ("live", "n7 spectrum", "peak to peak"),
            ($"events/{Uri.EscapeDataString(bridge.Earthquake.Id)}", "n1", "Peak on the structure"),
        ];
        foreach (var (view, chart, words) in views)
        {
            Assert.Contains(words, await phone.OpenAsync(view));
            await phone.SeesChartAsync(chart);
        }
        Assert.Matches(@"n4\s+Healthy\s+[\d.]+ m/s² RMS", await phone.OpenAsync("health"));
        Assert.Contains("Middle support stiffness down", await phone.OpenAsync("alerts"));
        Assert.Contains(bridge.Earthquake.Summary(), await phone.OpenAsync("events"));
    }

    [Fact]
    public async Task Dragging_across_a_trend_zooms_into_that_time()
    {
        await using var phone = await Phone.OfAsync(bridge.Browser, bridge.Served);
        var whole = Coverage(await phone.OpenAsync("trends?show=environment"));
        var plot = phone.Page.Locator(".u-over");
        await plot.DragToAsync(plot, new() { SourcePosition = new() { X = 80, Y = 50 }, TargetPosition = new() { X = 160, Y = 50 } });
        await Assertions.Expect(phone.Page.Locator(".coverage")).Not.ToContainTextAsync($"{whole.First:d MMM yyyy HH:mm}", new() { Timeout = Chromium.PatienceMs });
        var zoomed = Coverage(await phone.Page.InnerTextAsync(".coverage"));
        Assert.True(whole.First < zoomed.First && zoomed.First < zoomed.Last && zoomed.Last < whole.Last, $"{zoomed} is not inside {whole}");

        static (DateTime First, DateTime Last) Coverage(string text) => Regex.Match(text, @"(\d+ \w+ \d+ [\d:]+) to (.+) UTC").Groups is var found
            ? (DateTime.Parse(found[1].Value), DateTime.Parse(found[2].Value))
            : default;
    }
}
