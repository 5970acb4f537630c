using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Net;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Host.Web;

/// <summary>The <c>http</c> section: where the page, the API and the metrics are served.</summary>
internal sealed record HttpSettings : ICheckedSettings
{
    public const int DefaultPort = 8080;
    private const int ShortestToken = 12;

    [Description("Address and port; port 0 picks a free one. Left out, it is 127.0.0.1:8080, or a free port if that is taken.")]
    public string? Listen { get; init; }

    [Description("What clients must present, as a bearer token or as the password in a browser. Required on any address but loopback.")]
    public Secret? Token { get; init; }

    [Description("A PEM certificate, which turns on HTTPS.")]
    [SettingsPath]
    public string? Certificate { get; init; }

    [Description("The certificate's PEM private key, where it is in a file of its own.")]
    [SettingsPath]
    public string? Key { get; init; }

    [Description("Host names, besides localhost, that are answered without a token, such as that of a local reverse proxy.")]
    public IReadOnlyList<string> Hosts { get; init; } = [];

    [Description("Seconds after which the page calls the newest data stale. Left out, it is 300, or 26 hours where every source is a folder.")]
    [Range(1, 1e9)]
    public double? StaleAfter { get; init; }

    /// <summary>Null where <see cref="Listen"/> is left out or cannot be read.</summary>
    public IPEndPoint? EndPoint => Listen?.Replace("localhost:", "127.0.0.1:") is { } text
        && IPEndPoint.TryParse(text, out var endPoint) && text.EndsWith($":{endPoint.Port}") ? endPoint : null;

    public IEnumerable<SettingsProblem> Check()
    {
        if (Listen is not null && EndPoint is null)
        {
            yield return new("listen", $"'{Listen}' is not an address and port, such as 127.0.0.1:8080");
        }
        if (EndPoint is { } endPoint && !IPAddress.IsLoopback(endPoint.Address) && Token is null)
        {
            yield return new("listen", $"{endPoint.Address} can be reached from other machines, so http.token is required, such as token: env:BRIDGEMON_TOKEN");
        }
        if (Token is { Text.Length: < ShortestToken })
        {
            yield return new("token", $"must have at least {ShortestToken} characters");
        }
        if (Key is not null && Certificate is null)
        {
            yield return new("key", "is of no use without http.certificate");
        }
        foreach (var (key, path) in new[] { ("certificate", Certificate), ("key", Key) }.Where(file => file.Item2 is not null && !File.Exists(file.Item2)))
        {
            yield return new(key, $"there is no file {path}");
        }
    }
}
