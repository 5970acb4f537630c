using System.Text.Json.Nodes;
using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Tests.Configuration;

/// <summary>The examples, the schema and the reference that ship with the project.</summary>
public sealed class ShippedSettingsTests
{
    public static TheoryData<string> Examples => [.. Directory.EnumerateFiles(Repository.Example(""), "*.yaml").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_passes_check(string name) => Assert.True((bool)(await Bridgemon.JsonAsync("check", "--config", Repository.Example(name)))["valid"]!);

    [Fact]
    public void The_schema_is_that_of_the_settings_classes() => Assert.True(
        JsonNode.DeepEquals(SettingsSchema.Build(), JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "config", "settings.schema.json")))),
        "Run: bridgemon schema > config/settings.schema.json");

    [Fact]
    public void The_reference_is_that_of_the_settings_classes() => Assert.True(
        SettingsReference.Build() == File.ReadAllText(Path.Combine(Repository.Root, "docs", "settings.md")),
        "Run: bridgemon schema --markdown > docs/settings.md");
}
