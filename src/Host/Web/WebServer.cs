using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Host.Web.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Web;

/// <summary>Sets Kestrel up from the <c>http</c> section, and maps the routes behind the guard.</summary>
internal sealed class WebServer(HttpSettings settings, ILogger log)
{
    private const int LargestRequestBytes = 64 << 10;
    private readonly X509Certificate2? certificate = LoadCertificate(settings);
    private readonly IPEndPoint endPoint = settings.EndPoint ?? DefaultEndPoint();

    public void Configure(WebApplicationBuilder builder)
    {
        // A gateway's link is slow. No reply holds a secret, so compressing under HTTPS gives none away.
        builder.Services.AddRoutingCore().AddResponseCompression(options => options.EnableForHttps = true);
        ApiDescription.AddTo(builder.Services);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = LargestRequestBytes;
            kestrel.Listen(endPoint, listen => _ = certificate is null ? listen : listen.UseHttps(certificate));
        });
        if (certificate is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }
        else if (!IPAddress.IsLoopback(endPoint.Address))
        {
            log.LogWarning("The token crosses the network in the clear. Set http.certificate, or use a VPN.");
        }
    }

    public void Map(WebApplication app, Gateway gateway)
    {
        app.Use(new AccessGuard(settings).InvokeAsync).UseResponseCompression().Use(ApiRoutes.ExplainErrorsAsync);
        app.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], context =>
        {
            // Anyone may ask, so the answer names no host and no path.
            var healthy = gateway.IntakeProblems().Count == 0;
            context.Response.StatusCode = healthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            context.Response.ContentType = "text/plain";
            return context.Response.WriteAsync(healthy ? "ok\n" : "a source is not open, or the journal cannot be written; the page says which\n");
        });
        app.MapGet("/metrics", context => MetricsPage.WriteAsync(gateway, context.Response));
        app.MapGet("/", () => PageFiles.Get("index.html")).ExcludeFromDescription();
        app.MapGet("/assets/{**path}", PageFiles.Get).ExcludeFromDescription();
        app.MapOpenApi(ApiDescription.Path);
        ApiRoutes.Map(app);
    }

    public async Task StartAsync(WebApplication app)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new InputException($"http.listen: cannot listen on {endPoint}: {e.GetBaseException().Message}. Choose another address or port.");
        }
    }

    // A port that nobody chose must not keep the bridge from being watched.
    private static IPEndPoint DefaultEndPoint()
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, HttpSettings.DefaultPort);
            probe.Start();
            return new(IPAddress.Loopback, HttpSettings.DefaultPort);
        }
        catch (SocketException)
        {
            return new(IPAddress.Loopback, 0);
        }
    }

    private static X509Certificate2? LoadCertificate(HttpSettings settings)
    {
        try
        {
            return settings.Certificate is null ? null : X509Certificate2.CreateFromPemFile(settings.Certificate, settings.Key);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new InputException(settings.Certificate, $"is not a PEM certificate with its private key: {e.Message}");
        }
    }
}
