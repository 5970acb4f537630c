using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace BridgeMonitor.Alerts.Delivery.Webhook;

/// <summary>Posts alerts with the headers and the signature of the Standard Webhooks specification.</summary>
internal sealed class WebhookSender(WebhookSettings settings, TimeProvider clock) : IAlertSender
{
    // A redirect would turn the post into a GET, whose success delivers nothing.
    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(20),
    };

    /// <summary>The time is signed too, so that a receiver can refuse an old post played again.</summary>
    public static string Signature(string secret, string id, long unixS, string body)
    {
        var key = secret.StartsWith(WebhookSettings.EncodedKeyPrefix)
            ? Convert.FromBase64String(secret[WebhookSettings.EncodedKeyPrefix.Length..])
            : Encoding.UTF8.GetBytes(secret);
        return "v1," + Convert.ToBase64String(HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"{id}.{unixS}.{body}")));
    }

    public async Task SendAsync(Alert alert, CancellationToken stop)
    {
        using var request = Request(alert);
        HttpStatusCode status;
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
            status = response.StatusCode;
        }
        catch (Exception e) when (e is HttpRequestException or OperationCanceledException && !stop.IsCancellationRequested)
        {
            throw new IOException($"cannot post: {(e is HttpRequestException ? e.GetBaseException().Message : $"no answer in {http.Timeout.TotalSeconds} s")}", e);
        }
        if ((int)status is < 200 or > 299)
        {
            var answer = $"the server answered {(int)status} ({status})";
            throw status is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge or HttpStatusCode.UnprocessableEntity
                ? new MessageRefusedException($"{answer}; check that `format` suits it")
                : new IOException(answer);
        }
    }

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    private static string Slack(Alert alert)
    {
        // These three are all that Slack needs escaped; they would otherwise make links and mentions of users' text.
        var text = $"{AlertText.Subject(alert)}\n{AlertText.Body(alert)}".Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
        return Json.Write(new { Text = text, Mrkdwn = false });
    }

    // An Adaptive Card, whose text runs, unlike its text blocks, are never read as Markdown.
    private static string Teams(Alert alert)
    {
        var lines = AlertText.Body(alert).Split('\n').Prepend(AlertText.Subject(alert));
        var body = lines.Select((line, index) => new { Type = "RichTextBlock", Inlines = new[] { new { Type = "TextRun", Text = line, Weight = index == 0 ? "bolder" : null } } });
        var card = new Dictionary<string, object>
        {
            ["contentType"] = "application/vnd.microsoft.card.adaptive",
            ["content"] = new { Type = "AdaptiveCard", Version = "1.2", Body = body },
        };
        return Json.Write(new { Type = "message", Attachments = new[] { card } });
    }

    private HttpRequestMessage Request(Alert alert)
    {
        var body = settings.Format switch
        {
            WebhookFormat.Slack => Slack(alert),
            WebhookFormat.Teams => Teams(alert),
            _ => Json.Write(alert),
        };
        var (id, unixS) = (AlertText.MessageId(alert), clock.GetUtcNow().ToUnixTimeSeconds());
        var request = new HttpRequestMessage(HttpMethod.Post, settings.Url.Text) { Content = new StringContent(body, Encoding.UTF8, "application/json") };
        request.Headers.Add("User-Agent", "bridgemon");
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", unixS.ToString());
        if (settings.Secret is { } secret)
        {
            request.Headers.Add("webhook-signature", Signature(secret.Text, id, unixS, body));
        }
        return request;
    }
}
