using System.Text.Json.Serialization;

namespace BridgeMonitor.Core.Settings;

/// <summary>A password or token. Settings give it as <c>env:NAME</c>, <c>file:PATH</c> or plain text. It never prints.</summary>
internal sealed class Secret(string text)
{
    [JsonIgnore]
    public string Text { get; } = text;

    public override string ToString() => "(secret)";
}
