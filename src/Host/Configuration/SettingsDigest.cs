using System.Collections;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BridgeMonitor.Host.Configuration;

/// <summary>
/// What a section of the settings means, as text that changes only when the meaning does. Keys at their defaults are left out,
/// so that an upgrade which adds keys changes nothing; so are labels; and a file counts by its content, wherever it lies.
/// </summary>
internal static class SettingsDigest
{
    public static string Of(object? section) => Describe(section)?.ToJsonString() ?? "null";

    private static JsonNode? Describe(object? value) => value switch
    {
        null => null,
        _ when SettingsKey.IsScalar(value.GetType()) => JsonSerializer.SerializeToNode(value, Json.Options),
        IDictionary map => new JsonObject(map.Keys.Cast<string>().Order().Select(name => KeyValuePair.Create(name, Describe(map[name])))),
        IEnumerable list => new JsonArray([.. list.Cast<object>().Select(Describe)]),
        _ => DescribeSection(value),
    };

    private static JsonObject DescribeSection(object section)
    {
        var defaults = Activator.CreateInstance(section.GetType());
        var digest = new JsonObject();
        foreach (var key in SettingsKey.Of(section.GetType()).Where(key => key.Name != "label").OrderBy(key => key.Name))
        {
            var value = key.Property.GetValue(section);
            var described = key.IsPath && value is string path && File.Exists(path) ? ContentHash(path) : Describe(value);
            if (!JsonNode.DeepEquals(described, Describe(key.Property.GetValue(defaults))))
            {
                digest[key.Name] = described;
            }
        }
        return digest;
    }

    private static string ContentHash(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
