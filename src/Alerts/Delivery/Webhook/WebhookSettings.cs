using System.Buffers.Text;
using System.ComponentModel;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Alerts.Delivery.Webhook;

internal enum WebhookFormat
{
    Json,
    Slack,
    Teams,
}

[SettingsType("webhook")]
[Description("Posts each alert to an HTTP address.")]
internal sealed record WebhookSettings : SubscriberSettings, ICheckedSettings
{
    /// <summary>Marks a key in base64, as the Standard Webhooks libraries give it.</summary>
    public const string EncodedKeyPrefix = "whsec_";

    [Description("Where to post. A chat's address is a secret, so it may be env:NAME or file:PATH, and only its host is ever shown.")]
    public required Secret Url { get; init; }

    [Description("json posts the alert itself; slack and teams post a message for that chat.")]
    public WebhookFormat Format { get; init; } = WebhookFormat.Json;

    [Description("The key with which each post is signed (HMAC-SHA256): env:NAME, file:PATH or the text itself. Left out, posts are not signed.")]
    public Secret? Secret { get; init; }

    protected override string DefaultName => $"webhook {Address?.Authority}";

    private Uri? Address => Uri.TryCreate(Url.Text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https" ? address : null;

    public override IAlertSender CreateSender(string site, TimeProvider clock) => new WebhookSender(this, clock);

    public IEnumerable<SettingsProblem> Check()
    {
        if (Address is not { UserInfo: "" })
        {
            yield return new("url", "must be an address that starts with http:// or https://, with no user or password before the host");
        }
        if (Secret is { Text: var key } && key.StartsWith(EncodedKeyPrefix) && !Base64.IsValid(key.AsSpan(EncodedKeyPrefix.Length)))
        {
            yield return new("secret", $"starts with {EncodedKeyPrefix}, so the rest must be base64");
        }
    }
}
