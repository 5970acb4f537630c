using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Storage.Influx;

internal sealed record InfluxSettings : ICheckedSettings
{
    [Description("The server, such as http://127.0.0.1:8086.")]
    public required string Url { get; init; }

    [Description("The database, for InfluxDB 1. It is created if it is missing and the user may. Give this or `bucket`.")]
    public string? Database { get; init; }

    [Description("The retention policy, for InfluxDB 1. Left out, the database's default.")]
    public string? RetentionPolicy { get; init; }

    [Description("The user, for InfluxDB 1 with authentication.")]
    public string? Username { get; init; }

    [Description("That user's password.")]
    public Secret? Password { get; init; }

    [Description("The bucket for InfluxDB 2, or the database for InfluxDB 3.")]
    public string? Bucket { get; init; }

    [Description("The organisation, for InfluxDB 2.")]
    public string? Org { get; init; }

    [Description("The API token, for InfluxDB 2 and 3.")]
    public Secret? Token { get; init; }

    [Description("The most points in one request. Fewer are sent if the server finds a request too large.")]
    [Range(1, 100_000)]
    public int BatchSize { get; init; } = 5000;

    [Description("How long to wait for a reply before trying again, in seconds.")]
    [Range(0.1, 600)]
    public double Timeout { get; init; } = 20;

    public IEnumerable<SettingsProblem> Check()
    {
        if (!Uri.TryCreate(Url, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            yield return new("url", "must start with http:// or https://, such as http://127.0.0.1:8086");
        }
        else if (url.UserInfo.Length > 0 || url.Query.Length > 0 || url.Fragment.Length > 0)
        {
            yield return new("url", "must hold no password and no query; use `username` and `password`, or `token`");
        }
        if (Database is null == Bucket is null)
        {
            yield return new("", "give either `database` (InfluxDB 1) or `bucket` (InfluxDB 2 and 3)");
        }
        if (RetentionPolicy is not null && Database is null)
        {
            yield return new("retention_policy", "goes with `database`, not with `bucket`");
        }
        if (Password is not null && Username is null)
        {
            yield return new("password", "needs a `username`");
        }
        if (Token is not null && Username is not null)
        {
            yield return new("token", "give either a token, or a username and password");
        }
        if (Token is not null && Token.Text.Any(c => c is < ' ' or > '~'))
        {
            yield return new("token", "holds a line break or another character that no token has");
        }
    }
}
