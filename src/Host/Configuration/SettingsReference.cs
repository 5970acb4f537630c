using System.Text;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Host.Configuration;

/// <summary>Lists every key of the settings as Markdown, one table per section.</summary>
internal static class SettingsReference
{
    public static string Build()
    {
        var page = new StringBuilder("""
            # Settings reference

            Every key, with its default. [Setting up a bridge](setup.md) explains the file.
            `bridgemon schema --markdown` writes this page from the settings classes, so edit those.

            """);
        WriteSection(page, "Top level", "", typeof(SiteSettings), []);
        return page.ToString();
    }

    private static void WriteSection(StringBuilder page, string title, string path, Type type, Dictionary<(Type, string), string> written)
    {
        var keys = SettingsKey.Of(type).Where(key => written.TryAdd((key.Property.DeclaringType!, key.Name), title) || !key.Property.DeclaringType!.IsAbstract).ToList();
        if (keys.Count == 0)
        {
            return;
        }
        page.Append($"\n## {title}\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n");
        foreach (var key in keys)
        {
            var fallback = key.IsRequired ? "required" : key.Default is { } value ? $"`{value.ToJsonString().Trim('"')}`" : "";
            page.Append($"| `{key.Name}` | {Kind(key.Property.PropertyType)} | {fallback} | {key.Description?.Replace("|", "\\|").Replace("<", "&lt;")} |\n");
        }
        foreach (var key in keys.Where(key => written[(key.Property.DeclaringType!, key.Name)] == title))
        {
            var (inner, innerPath) = Innermost(key.Property.PropertyType, path + key.Name);
            if (SettingsKey.IsScalar(inner))
            {
                continue;
            }
            WriteSection(page, $"`{innerPath}`", innerPath + ".", inner, written);
            foreach (var (word, variant) in inner.IsAbstract ? SettingsKey.Variants(inner) : new Dictionary<string, Type>())
            {
                WriteSection(page, $"`{innerPath}` with `type: {word}`", innerPath + ".", variant, written);
            }
        }
    }

    private static (Type Type, string Path) Innermost(Type type, string path) =>
        SettingsKey.ElementOf(type) is { } element ? Innermost(element, path + "[]")
        : SettingsKey.ValueOf(type) is { } value ? Innermost(value, path + ".NAME")
        : (Nullable.GetUnderlyingType(type) ?? type, path);

    private static string Kind(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        { IsEnum: true } words => string.Join(", ", Enum.GetValues(words).Cast<Enum>().Select(word => $"`{Json.Word(word)}`")),
        var t when t == typeof(double) => "number",
        var t when t == typeof(int) || t == typeof(long) => "whole number",
        var t when t == typeof(bool) => "`true`, `false`",
        var t when t == typeof(DateTimeOffset) => "date",
        var t when t == typeof(Secret) => "secret",
        var t when t == typeof(string) => "text",
        var t when SettingsKey.ElementOf(t) is { } element => $"list: {Kind(element)}",
        var t when SettingsKey.ValueOf(t) is { } value => $"by name: {Kind(value)}",
        _ => "section",
    };
}
