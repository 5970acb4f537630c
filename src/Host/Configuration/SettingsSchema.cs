using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json.Nodes;

namespace BridgeMonitor.Host.Configuration;

/// <summary>Describes the settings classes as a JSON Schema, so that editors complete and check a file as it is typed.</summary>
internal static class SettingsSchema
{
    public static JsonObject Build()
    {
        var schema = Describe(typeof(SiteSettings));
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "BridgeMonitor settings");
        return schema;
    }

    private static JsonObject Describe(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return type switch
        {
            { IsEnum: true } => new() { ["enum"] = Words(Enum.GetValues(type).Cast<Enum>().Select(Json.Word)) },
            _ when type == typeof(double) => new() { ["type"] = "number" },
            _ when type == typeof(int) || type == typeof(long) => new() { ["type"] = "integer" },
            _ when type == typeof(bool) => new() { ["type"] = "boolean" },
            // YAML reads an unquoted channel id such as 6 as a number.
            _ when SettingsKey.IsScalar(type) => new() { ["type"] = Words(["string", "number"]) },
            _ when SettingsKey.ElementOf(type) is { } element => new() { ["type"] = "array", ["items"] = Describe(element) },
            _ when SettingsKey.ValueOf(type) is { } value => new() { ["type"] = "object", ["additionalProperties"] = Describe(value) },
            { IsAbstract: true } => new() { ["oneOf"] = new JsonArray([.. SettingsKey.Variants(type).Select(variant => Section(variant.Value, variant.Key))]) },
            _ => Section(type, null),
        };
    }

    private static JsonObject Section(Type type, string? typeWord)
    {
        var keys = SettingsKey.Of(type);
        var properties = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Key(key))));
        var required = keys.Where(key => key.IsRequired).Select(key => key.Name).ToList();
        if (typeWord is not null)
        {
            properties.Insert(0, "type", new JsonObject { ["const"] = typeWord });
            required.Insert(0, "type");
        }
        var section = new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (required.Count > 0)
        {
            section["required"] = Words(required);
        }
        return section;
    }

    private static JsonObject Key(SettingsKey key)
    {
        var schema = Describe(key.Property.PropertyType);
        schema.Insert(0, "description", key.Description);
        if (key.Default is { } value)
        {
            schema["default"] = value;
        }
        if (key.Property.GetCustomAttribute<RangeAttribute>() is { } range)
        {
            Bound(range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum", range.Minimum);
            Bound(range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum", range.Maximum);
        }
        return schema;

        void Bound(string name, object limit)
        {
            if (Convert.ToDouble(limit) is var number && Math.Abs(number) < double.MaxValue)
            {
                schema[name] = number;
            }
        }
    }

    private static JsonArray Words(IEnumerable<string> words) => new([.. words.Select(word => JsonValue.Create(word))]);
}
