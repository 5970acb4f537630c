using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;

namespace BridgeMonitor.Storage.Influx;

internal enum WriteOutcome
{
    Written,

    /// <summary>At least one line is at fault. The others may or may not have been written.</summary>
    Rejected,
    TooLarge,
    NotFound,

    /// <summary>The fault is not in the lines, so they wait.</summary>
    Later,
}

/// <param name="Detail">For the operator. Holds no secret.</param>
internal sealed record WriteReply(WriteOutcome Outcome, string Detail = "", TimeSpan? RetryAfter = null);

/// <summary>
/// One request at a time to InfluxDB: <c>/write</c> for version 1, <c>/api/v2/write</c> for 2 and 3. The official client cannot write to
/// version 1.6, and its batching and retries live in memory, where the outbox already does them on disk.
/// </summary>
internal sealed partial class InfluxWriter : IDisposable
{
    private const int LongestDetail = 400;
    private const int CompressFromBytes = 1024;
    private readonly InfluxSettings settings;
    private readonly TimeProvider clock;
    private readonly HttpClient http;
    private readonly string writePath;

    public InfluxWriter(InfluxSettings settings, TimeProvider clock)
    {
        this.settings = settings;
        this.clock = clock;
        // A followed redirect turns the POST into a GET, whose 200 would pass for a write. Connections are renewed so that DNS changes are seen.
        http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(10) })
        {
            BaseAddress = new Uri(settings.Url.TrimEnd('/') + "/"),
            Timeout = TimeSpan.FromSeconds(settings.Timeout),
            MaxResponseContentBufferSize = 64 << 20,
        };
        http.DefaultRequestHeaders.Authorization = settings switch
        {
            { Token: { } token } => new AuthenticationHeaderValue("Token", token.Text),
            { Username: { } user } =>
                new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{settings.Password?.Text}"))),
            _ => null,
        };
        writePath = settings.Bucket is null
            ? "write?" + Query(("db", settings.Database), ("rp", settings.RetentionPolicy))
            : "api/v2/write?" + Query(("bucket", settings.Bucket), ("org", settings.Org), ("precision", "ns"));
    }

    public async Task<WriteReply> WriteAsync(IEnumerable<string> lines, CancellationToken stop)
    {
        using var body = Body(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));
        return await PostAsync(writePath, body, stop);
    }

    /// <summary>Asks version 1 for the database. Whether it worked shows in the next write.</summary>
    public async Task CreateDatabaseAsync(string database, CancellationToken stop)
    {
        var quoted = database.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n");
        using var form = new FormUrlEncodedContent([new("q", $"CREATE DATABASE \"{quoted}\"")]);
        await PostAsync("query", form, stop);
    }

    public void Dispose() => http.Dispose();

    private async Task<WriteReply> PostAsync(string path, HttpContent body, CancellationToken stop)
    {
        try
        {
            using var response = await http.PostAsync(path, body, stop);
            return Interpret(response, Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync(stop)));
        }
        catch (HttpRequestException e)
        {
            return new(WriteOutcome.Later, $"cannot reach {settings.Url}: {Printable(e.GetBaseException().Message)}");
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return new(WriteOutcome.Later, $"{settings.Url} did not answer within {settings.Timeout} s");
        }
    }

    private WriteReply Interpret(HttpResponseMessage response, string body)
    {
        var said = $"{(int)response.StatusCode} {Printable(body)}".TrimEnd();
        var retryAfter = response.Headers.RetryAfter is { } after ? after.Delta ?? after.Date - (response.Headers.Date ?? clock.GetUtcNow()) : null;
        return response.StatusCode switch
        {
            _ when response.Content.Headers.ContentType?.MediaType == "text/html" && response.IsSuccessStatusCode && body.Length > 0 =>
                new(WriteOutcome.Later, $"{settings.Url} answered with a web page, so it is not InfluxDB. Check influxdb.url."),
            _ when response.IsSuccessStatusCode => new(WriteOutcome.Written),
            HttpStatusCode.BadRequest when LineFault().IsMatch(body) => new(WriteOutcome.Rejected, said),
            HttpStatusCode.UnprocessableEntity => new(WriteOutcome.Rejected, said),
            HttpStatusCode.RequestEntityTooLarge => new(WriteOutcome.TooLarge, said),
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                new(WriteOutcome.Later, $"{settings.Url} refused the credentials ({said}). Check influxdb.token, or username and password."),
            HttpStatusCode.NotFound => new(WriteOutcome.NotFound, settings.Bucket is null
                ? $"{settings.Url} has no database '{settings.Database}' ({said}). Create it, or correct influxdb.database."
                : $"{settings.Url} has no bucket '{settings.Bucket}' ({said}). Create it, or correct influxdb.bucket and org; InfluxDB 1 takes `database`."),
            _ => new(WriteOutcome.Later, $"{settings.Url} answered {said}", retryAfter),
        };
    }

    // What the servers say when a 400 is about lines. Any other 400 is about the request, and must not empty the queue.
    [GeneratedRegex(@"\b(unable to parse|partial write|lines?|fields?|points?|tags?|columns?|timestamps?|schema)\b", RegexOptions.IgnoreCase)]
    private static partial Regex LineFault();

    // A proxy may echo the request's headers in its error page.
    private string Printable(string text)
    {
        foreach (var secret in new[] { http.DefaultRequestHeaders.Authorization?.Parameter, settings.Password?.Text }.Where(secret => secret?.Length > 0))
        {
            text = text.Replace(secret!, "(secret)");
        }
        return string.Concat(text.Take(LongestDetail).Select(c => char.IsControl(c) ? ' ' : c)).Trim();
    }

    private static ByteArrayContent Body(byte[] lines)
    {
        var type = new MediaTypeHeaderValue("text/plain", "utf-8");
        if (lines.Length < CompressFromBytes)
        {
            return new ByteArrayContent(lines) { Headers = { ContentType = type } };
        }
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(lines);
        }
        return new ByteArrayContent(packed.ToArray()) { Headers = { ContentType = type, ContentEncoding = { "gzip" } } };
    }

    private static string Query(params (string Name, string? Value)[] parameters) =>
        string.Join('&', parameters.Where(p => p.Value is not null).Select(p => $"{p.Name}={Uri.EscapeDataString(p.Value!)}"));
}
