using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using BridgeMonitor.Host.Web.Api;
using Microsoft.AspNetCore.Http;

namespace BridgeMonitor.Host.Web;

/// <summary>Decides who is answered, before any route sees the request.</summary>
internal sealed class AccessGuard(HttpSettings settings)
{
    // Only our own files run, and the browser refuses to turn any text into markup.
    private const string ContentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        if (Refusal(context.Request) is not var (status, reason))
        {
            return next(context);
        }
        if (status == StatusCodes.Status401Unauthorized)
        {
            headers.WWWAuthenticate = "Basic realm=\"BridgeMonitor\", charset=\"UTF-8\"";
        }
        return ApiRoutes.RefuseAsync(context.Response, status, reason);
    }

    private (int Status, string Reason)? Refusal(HttpRequest request)
    {
        var reads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        if (reads && request.Path == "/healthz")
        {
            return null;
        }
        if (settings.Token is { } token && !Presents(request, token.Text))
        {
            return (StatusCodes.Status401Unauthorized, "Give http.token as a bearer token, or as the password with any user name.");
        }
        // With no token, a foreign page could point its own host name at loopback and so pass for this site.
        if (settings.Token is null && !IsOwnName(request.Host.Host))
        {
            return (StatusCodes.Status403Forbidden, "This host name is not served. Use localhost, or add the name to http.hosts.");
        }
        if (!reads && IsCrossSite(request))
        {
            return (StatusCodes.Status403Forbidden, "Requests from other sites cannot change anything.");
        }
        // No browser sends JSON across sites without asking first, and we never agree.
        return reads || request.HasJsonContentType() ? null : (StatusCodes.Status415UnsupportedMediaType, "Send the body as application/json.");
    }

    private bool IsOwnName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address))
        || settings.Hosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    // The browser's own word comes first, since a reverse proxy may have rewritten the host that Origin is compared with.
    private static bool IsCrossSite(HttpRequest request) => request.Headers["Sec-Fetch-Site"].ToString() is { Length: > 0 } site
        ? site != "same-origin"
        : request.Headers.Origin.ToString() is { Length: > 0 } origin
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var uri) && uri.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));

    private static bool Presents(HttpRequest request, string token)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header) || header.Parameter is not { } presented)
        {
            return false;
        }
        if (header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase))
        {
            var decoded = new byte[presented.Length];
            presented = Convert.TryFromBase64String(presented, decoded, out var length) ? Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)[^1] : "";
        }
        return CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(presented)), SHA256.HashData(Encoding.UTF8.GetBytes(token)));
    }
}
