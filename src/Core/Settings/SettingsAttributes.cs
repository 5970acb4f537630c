namespace BridgeMonitor.Core.Settings;

/// <summary>Marks the class that a section becomes when its <c>type</c> key holds this word.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SettingsTypeAttribute(string word) : Attribute
{
    public string Word { get; } = word;
}

/// <summary>Marks a path, which is taken relative to the settings file.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingsPathAttribute : Attribute;
