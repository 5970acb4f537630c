using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using BridgeMonitor.Core.Settings;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace BridgeMonitor.Host.Configuration;

/// <summary>Fills settings classes from YAML. Unlike a deserialiser, it carries on past an error, so that all are reported at once.</summary>
/// <param name="folder">What relative paths start from.</param>
internal sealed class SettingsBinder(string folder)
{
    private readonly Dictionary<string, long> lines = [];
    private readonly List<(long Line, string Text)> problems = [];

    public IEnumerable<(long Line, string Text)> Problems => problems.Distinct().OrderBy(problem => problem.Line);

    /// <summary>Notes a problem at the line of its key, or else of the nearest section around it.</summary>
    public void Report(string path, string message)
    {
        var known = path;
        while (known.Length > 0 && !lines.ContainsKey(known))
        {
            known = known[..Math.Max(0, known.LastIndexOfAny(['.', '[']))];
        }
        problems.Add((lines.GetValueOrDefault(known, 1), path.Length == 0 ? message : $"{path}: {message}"));
    }

    /// <summary>Null where the node cannot be read as that type.</summary>
    public object? Bind(YamlNode node, Type type, string path)
    {
        lines.TryAdd(path, node.Start.Line);
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (SettingsKey.IsScalar(type))
        {
            return node is YamlScalarNode scalar ? BindScalar(scalar, type, path) : Refuse(path, "expected one value, not a list or a section");
        }
        if (SettingsKey.ElementOf(type) is { } element)
        {
            return node is YamlSequenceNode list ? BindList(list, element, path) : Refuse(path, "expected a list, such as [a, b] or lines that start with '- '");
        }
        if (node is not YamlMappingNode map)
        {
            return Refuse(path, "expected keys and values, such as { key: value }");
        }
        return SettingsKey.ValueOf(type) is { } value ? BindMap(map, value, path) : BindSection(map, type, path);
    }

    private object? BindScalar(YamlScalarNode node, Type type, string path)
    {
        try
        {
            return IsEmpty(node) ? Refuse(path, "has no value") : SettingsScalars.Parse(node.Value!, type, folder);
        }
        catch (FormatException e)
        {
            return Refuse(path, e.Message);
        }
    }

    private Array? BindList(YamlSequenceNode node, Type element, string path)
    {
        var items = node.Select((item, index) => Bind(item, element, $"{path}[{index}]")).ToArray();
        if (items.Contains(null))
        {
            return null;
        }
        var array = Array.CreateInstance(element, items.Length);
        Array.Copy(items, array, items.Length);
        return array;
    }

    private IDictionary BindMap(YamlMappingNode node, Type valueType, string path)
    {
        var map = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), valueType))!;
        foreach (var (name, value) in Entries(node, path))
        {
            if (Bind(value, valueType, Join(path, name)) is { } bound)
            {
                map[name] = bound;
            }
        }
        return map;
    }

    private object? BindSection(YamlMappingNode node, Type type, string path)
    {
        var problemsBefore = problems.Count;
        var entries = Entries(node, path);
        if (type.IsAbstract)
        {
            var variants = SettingsKey.Variants(type);
            var word = entries.Remove("type", out var typeNode) ? (typeNode as YamlScalarNode)?.Value : null;
            if (word is null || !variants.TryGetValue(word, out var variant))
            {
                return Refuse(Join(path, "type"), $"{(word is null ? "is required" : $"'{word}' is not known")}; use one of {string.Join(", ", variants.Keys.Order())}");
            }
            type = variant;
        }

        var section = Activator.CreateInstance(type)!;
        var keys = SettingsKey.Of(type);
        foreach (var key in keys)
        {
            BindKey(section, key, entries.GetValueOrDefault(key.Name), Join(path, key.Name));
        }
        var valuesAreValid = problems.Count == problemsBefore;
        foreach (var name in entries.Keys.Except(keys.Select(key => key.Name)))
        {
            Report(Join(path, name), $"unknown key. {Spelling.Suggest(name, [.. keys.Select(key => key.Name)])}");
        }
        if (valuesAreValid && section is ICheckedSettings rules)
        {
            foreach (var problem in rules.Check())
            {
                Report(Join(path, problem.Key), problem.Message);
            }
        }
        return section;
    }

    private void BindKey(object section, SettingsKey key, YamlNode? node, string path)
    {
        var type = Nullable.GetUnderlyingType(key.Property.PropertyType) ?? key.Property.PropertyType;
        if (node is null || (IsEmpty(node) && !SettingsKey.IsScalar(type)))
        {
            if (key.IsRequired)
            {
                Report(path, "is required");
            }
        }
        else if (Bind(node, type, path) is { } value)
        {
            var broken = key.Property.GetCustomAttributes<ValidationAttribute>().FirstOrDefault(rule => !rule.IsValid(value));
            if (broken is not null)
            {
                Report(path, broken switch
                {
                    { ErrorMessage: { } message } => message,
                    RangeAttribute range => $"{value} is out of range; it must be {(range.MinimumIsExclusive ? "above" : "at least")} {range.Minimum} and at most {range.Maximum}",
                    _ => broken.FormatErrorMessage(key.Name),
                });
            }
            key.Property.SetValue(section, value);
        }
        if (key.IsPath && key.Property.GetValue(section) is string relative && !relative.Contains('\0'))
        {
            key.Property.SetValue(section, Path.GetFullPath(relative, folder));
        }
    }

    private Dictionary<string, YamlNode> Entries(YamlMappingNode node, string path)
    {
        var entries = new Dictionary<string, YamlNode>();
        foreach (var (key, value) in node)
        {
            var name = (key as YamlScalarNode)?.Value ?? "?";
            lines[Join(path, name)] = key.Start.Line;
            entries[name] = value;
        }
        return entries;
    }

    private object? Refuse(string path, string message)
    {
        Report(path, message);
        return null;
    }

    private static bool IsEmpty(YamlNode node) => node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    private static string Join(string path, string key) => path.Length == 0 || key.Length == 0 ? path + key : $"{path}.{key}";
}
