using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace BridgeMonitor.Host.Tests.Web;

/// <summary>The page on a small screen. Every view that it opens must load whole, fit the width, and ask no other host for anything.</summary>
internal sealed class Phone : IAsyncDisposable
{
    private const int Width = 360;
    private const int Height = 640;
    private readonly ConcurrentQueue<string> complaints = new();
    private readonly string address;

    private Phone(IPage page, string address)
    {
        (Page, this.address) = (page, address);
        page.PageError += (_, error) => complaints.Enqueue(error);
        page.Console += (_, message) => Complain(message.Type == "error", message.Text);
        page.Request += (_, request) => Complain(!request.Url.StartsWith(address), $"asked for {request.Url}");
    }

    public IPage Page { get; }

    public static async Task<Phone> OfAsync(Chromium browser, ServedGateway served) => new(await browser.NewPageAsync(Width, Height), served.Address);

    /// <summary>Gives the view's text.</summary>
    public async Task<string> OpenAsync(string view)
    {
        if (Page.Url.StartsWith(address))
        {
            await Page.EvaluateAsync("view => new Promise(done => { addEventListener('hashchange', () => done(), { once: true }); location.hash = view; })", view);
        }
        else
        {
            await Page.GotoAsync($"{address}/#{view}");
        }
        await Page.Locator("[aria-busy]").First.WaitForAsync(new() { State = WaitForSelectorState.Detached });
        await Page.Locator("data-chart:empty").First.WaitForAsync(new() { State = WaitForSelectorState.Detached });
        Assert.Empty(await Page.Locator(".failure:visible").AllTextContentsAsync());
        Assert.Empty(complaints);
        Assert.Equal(Width, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        var text = await Page.InnerTextAsync("main");
        Assert.DoesNotMatch(@"\b(undefined|NaN|null|Infinity|object Object)\b", text);
        return text;
    }

    /// <summary>Waits for some words, and requires that they can be read without scrolling.</summary>
    public Task SeesAsync(string words) =>
        Assertions.Expect(Page.GetByText(words).Filter(new() { Visible = true }).First).ToBeInViewportAsync(new() { Ratio = 1, Timeout = Chromium.PatienceMs });

    /// <summary>Waits until a series has really been drawn in the chart with a title, which its colour tells.</summary>
    public Task SeesChartAsync(string title) => Wait.UntilAsync(() => Page.EvaluateAsync<bool>("""
        title => {
          const canvas = [...document.querySelectorAll('figure strong')].find(name => name.textContent === title)?.closest('figure').querySelector('canvas');
          const pixels = canvas?.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data ?? [];
          return pixels.some((red, i) => i % 4 === 0 && pixels[i + 3] > 128 && pixels[i + 2] > red + 100);
        }
        """, title), $"a line in the chart {title}");

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();

    private void Complain(bool isWrong, string text)
    {
        if (isWrong)
        {
            complaints.Enqueue(text);
        }
    }
}
