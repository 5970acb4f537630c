using System.Collections;
using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Host.Configuration;

/// <summary>One key of a settings section, as its class declares it. The reader, the schema and the reference all start here.</summary>
internal sealed record SettingsKey(PropertyInfo Property)
{
    public string Name { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(Property.Name);

    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsPath => Property.IsDefined(typeof(SettingsPathAttribute));

    public string? Description => Property.GetCustomAttribute<DescriptionAttribute>()?.Description;

    /// <summary>The value that the key has when it is left out, where that is a word, a number or a list of them.</summary>
    public JsonNode? Default
    {
        get
        {
            var section = Property.ReflectedType!;
            var value = Property.GetValue(Activator.CreateInstance(section.IsAbstract ? Variants(section).Values.First() : section));
            var isPlain = value is not (null or "" or ICollection { Count: 0 }) && IsScalar(ElementOf(Property.PropertyType) ?? value.GetType());
            return isPlain && !IsRequired ? JsonSerializer.SerializeToNode(value, Json.Options) : null;
        }
    }

    public static IReadOnlyList<SettingsKey> Of(Type section) =>
        [.. section.GetProperties().Where(property => property.SetMethod is { IsPublic: true }).Select(property => new SettingsKey(property))];

    /// <summary>The classes that an abstract section can become, by the word in its <c>type</c> key.</summary>
    public static IReadOnlyDictionary<string, Type> Variants(Type section) => section.Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(section) && type.IsDefined(typeof(SettingsTypeAttribute)))
        .OrderBy(type => type.Name)
        .ToDictionary(type => type.GetCustomAttribute<SettingsTypeAttribute>()!.Word, StringComparer.OrdinalIgnoreCase);

    /// <summary>The element type of an array or list, or null.</summary>
    public static Type? ElementOf(Type type) => type.IsArray ? type.GetElementType()
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    /// <summary>The value type of a map from names, or null.</summary>
    public static Type? ValueOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>) ? type.GenericTypeArguments[1] : null;

    public static bool IsScalar(Type type) => type.IsPrimitive || type.IsEnum || type == typeof(string) || type == typeof(Secret) || type == typeof(DateTimeOffset);
}
