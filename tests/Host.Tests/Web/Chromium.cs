using Microsoft.Playwright;

namespace BridgeMonitor.Host.Tests.Web;

/// <summary>The system's Chromium, headless.</summary>
internal sealed class Chromium(IPlaywright driver, IBrowser browser) : IAsyncDisposable
{
    /// <summary>It only ends a hang.</summary>
    public const float PatienceMs = 120_000;

    public string Version => browser.Version;

    public static async Task<Chromium> StartAsync()
    {
        var executable = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, "chromium"), Path.Combine(folder, "chromium-browser") })
            .FirstOrDefault(File.Exists) ?? throw new InvalidOperationException("There is no chromium on PATH. scripts/test.sh installs it.");
        var driver = await Playwright.CreateAsync();
        return new(driver, await driver.Chromium.LaunchAsync(new()
        {
            ExecutablePath = executable,
            Args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        }));
    }

    /// <summary>A page with an empty cache, far from UTC so that a local time would show.</summary>
    public async Task<IPage> NewPageAsync(int width, int height)
    {
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = height }, TimezoneId = "Pacific/Auckland" });
        page.SetDefaultTimeout(PatienceMs);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.CloseAsync();
        driver.Dispose();
    }
}
