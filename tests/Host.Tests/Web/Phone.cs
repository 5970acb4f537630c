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
        Assert.Empty(await Page.Locator(".failure:visible").AllTextContentsAsync());
        Assert.Empty(complaints);
        Assert.Equal(Width, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        var text = await Page.InnerTextAsync("main");
        Assert.DoesNotMatch(@"\b(undefined|NaN|null|Infinity|object Object)\b", text);
        return text;
    }

    /// <summary>Waits for some words, and requires that they can be read without scrolling.</summary>
    public async Task SeesAsync(string words)
    {
        var found = Page.GetByText(words).Filter(new() { Visible = true }).First;
        await found.WaitForAsync();
        // A panel may redraw between finding the words and measuring them.
        await Assertions.Expect(found).ToBeInViewportAsync(new() { Ratio = 1, Timeout = Chromium.PatienceMs });
    }

    /// <summary>The titles of the charts in which a series has really been drawn, told by its colour.</summary>
    public Task<string[]> DrawnChartsAsync() => Page.EvaluateAsync<string[]>("""
        [...document.querySelectorAll('figure:has(canvas)')].filter(figure => {
          const canvas = figure.querySelector('canvas');
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          return data.some((red, i) => i % 4 === 0 && data[i + 3] > 128 && data[i + 2] > red + 100);
        }).map(figure => figure.querySelector('strong').textContent)
        """);

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();

    private void Complain(bool isWrong, string text)
    {
        if (isWrong)
        {
            complaints.Enqueue(text);
        }
    }
}
