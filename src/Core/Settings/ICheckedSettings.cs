namespace BridgeMonitor.Core.Settings;

/// <param name="Key">The key below the section, as typed, such as <c>sensors[2].node</c>. Empty for the section itself.</param>
internal sealed record SettingsProblem(string Key, string Message);

/// <summary>A section of the settings with rules that span its keys. Checked once each key is valid by itself.</summary>
internal interface ICheckedSettings
{
    IEnumerable<SettingsProblem> Check();
}
