using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace BridgeMonitor.Storage.Journaling;

/// <summary>What stays the same from block to block. Stored as JSON, so that a property added to a channel is kept with no change of format.</summary>
internal sealed record BlockLayout(IReadOnlyList<Channel> Channels, FileOrigin? File)
{
    private static readonly JsonSerializerOptions Options = new(Json.Options) { IgnoreReadOnlyProperties = true };

    public static BlockLayout Parse(string json) => JsonSerializer.Deserialize<BlockLayout>(json, Options)!;

    public (string Json, ulong Hash) Describe()
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(this, Options);
        return (Encoding.UTF8.GetString(json), XxHash3.HashToUInt64(json));
    }

    public bool Equals(BlockLayout? other) => other is not null && File == other.File && Channels.SequenceEqual(other.Channels);

    public override int GetHashCode() => HashCode.Combine(File, Channels.Count, Channels.Count > 0 ? Channels[0].Id : null);
}
