using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace BridgeMonitor.Host.Tests.Web;

public sealed class AccessTests : IAsyncDisposable
{
    private const string Token = "correct:horse-battery";
    private readonly ServedGateway served = new();

    public ValueTask DisposeAsync() => served.DisposeAsync();

    [Theory]
    [InlineData("listen: '0.0.0.0:8080'", "http.token is required")]
    [InlineData("listen: '[::]:8080'", "http.token is required")]
    [InlineData("listen: '8080'", "not an address and port")]
    [InlineData("token: short", "at least 12")]
    [InlineData("certificate: absent.pem", "there is no file")]
    public void Unsafe_settings_are_refused_before_anything_listens(string http, string words) =>
        Assert.Contains(words, Assert.ThrowsAny<InputException>(() => served.Settings($"http: {{ {http} }}")).Message);

    [Fact]
    public async Task With_a_token_only_healthz_is_open()
    {
        await served.StartAsync(served.Settings($"http: {{ token: '{Token}' }}"));
        Assert.Equal("ok\n", await served.Http.GetStringAsync("/healthz"));
        foreach (var route in new[] { "/", "/assets/main.js", "/api/status", "/api/gateway", "/api/openapi.json", "/metrics" })
        {
            using var bare = await served.Http.GetAsync(route);
            Assert.Equal((HttpStatusCode.Unauthorized, "Basic"), (bare.StatusCode, bare.Headers.WwwAuthenticate.Single().Scheme));
            foreach (var wrong in new[] { $"Bearer {Token}x", $"Bearer {Token[..^1]}", "Bearer", "Basic !!!", Basic($"{Token}:") })
            {
                Assert.Equal(401, await StatusAsync(HttpMethod.Get, route, ("Authorization", wrong)));
            }
            Assert.Equal(200, await StatusAsync(HttpMethod.Get, route, ("Authorization", $"Bearer {Token}")));
            Assert.Equal(200, await StatusAsync(HttpMethod.Get, route, ("Authorization", Basic($"anyone:{Token}")), ("Host", "gateway.example")));
        }

        static string Basic(string pair) => $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(pair))}";
    }

    [Fact]
    public async Task Without_a_token_other_host_names_and_other_sites_are_refused()
    {
        await served.StartAsync(served.Settings("http: { hosts: [proxy.example] }"));
        foreach (var (host, status) in new[] { ("localhost:1", 200), ("[::1]", 200), ("PROXY.example", 200), ("rebound.example", 403), ("localhost.example", 403) })
        {
            Assert.Equal((host, status), (host, await StatusAsync(HttpMethod.Get, "/api/status", ("Host", host))));
        }

        var alert = served.Raise("gateway/test", AlertKind.Gateway, "A test.");
        var route = $"/api/alerts/{alert.Id}/acknowledge";
        (string, string)[][] foreign =
        [
            [("Origin", "http://other.example")],
            [("Origin", "http://127.0.0.1:1")],
            [("Origin", "null")],
            [("Sec-Fetch-Site", "cross-site")],
            [("Sec-Fetch-Site", "same-site")],
            [("Host", "rebound.example"), ("Origin", "http://rebound.example"), ("Sec-Fetch-Site", "same-origin")],
        ];
        foreach (var headers in foreign)
        {
            Assert.Equal(403, await StatusAsync(HttpMethod.Post, route, headers));
        }
        using var form = await served.Http.PostAsync(route, new StringContent("""{"by":"a form"}""", Encoding.UTF8, "text/plain"));
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, form.StatusCode);
        Assert.Equal(405, await StatusAsync(HttpMethod.Get, route));
        Assert.Equal("raised", (string)(await served.GetAsync($"alerts/{alert.Id}"))["state"]!);

        Assert.Equal(200, await StatusAsync(HttpMethod.Post, route, ("Origin", served.Address)));
        Assert.Equal(200, await StatusAsync(HttpMethod.Post, route, ("Origin", "https://proxy.example"), ("Sec-Fetch-Site", "same-origin")));
    }

    [Fact]
    public async Task The_page_may_run_only_its_own_files_and_is_cached_by_content()
    {
        await served.StartAsync();
        using var page = await served.Http.GetAsync("/");
        var policy = page.Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.Contains("frame-ancestors 'none'", policy);
        Assert.DoesNotContain("unsafe", policy);
        Assert.Equal(304, await StatusAsync(HttpMethod.Get, "/", ("If-None-Match", page.Headers.ETag!.ToString())));
    }

    [Fact]
    public async Task A_certificate_turns_on_https_and_a_broken_one_is_named()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        served.Folder.Write("cert.pem", certificate.ExportCertificatePem());
        served.Folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        var keyless = await Assert.ThrowsAsync<InputException>(() => served.StartAsync(served.Settings("http: { certificate: cert.pem }")));
        Assert.Contains("cert.pem: is not a PEM certificate with its private key", keyless.Message);

        await served.StartAsync(served.Settings("http: { certificate: cert.pem, key: key.pem }"));
        using var client = new HttpClient(new SocketsHttpHandler
        {
            UseProxy = false,
            SslOptions = { RemoteCertificateValidationCallback = (_, presented, _, _) => presented!.GetCertHashString() == certificate.Thumbprint },
        });
        Assert.StartsWith("https://", served.Address);
        Assert.Contains("Waiting for data", await client.GetStringAsync($"{served.Address}/api/status"));
        await Assert.ThrowsAsync<HttpRequestException>(() => client.GetStringAsync($"{served.Address.Replace("https", "http")}/api/status"));
    }

    private async Task<int> StatusAsync(HttpMethod method, string route, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, route) { Content = method == HttpMethod.Post ? JsonContent.Create(new { by = "a script" }) : null };
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }
        using var reply = await served.Http.SendAsync(request);
        Assert.DoesNotContain(Token, await reply.Content.ReadAsStringAsync());
        return (int)reply.StatusCode;
    }
}
