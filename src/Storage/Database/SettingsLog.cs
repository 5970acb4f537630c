namespace BridgeMonitor.Storage.Database;

/// <param name="Settings">The section as it was from then on, as JSON.</param>
internal sealed record SettingsChange(string Section, double TimeS, string Settings);

/// <summary>The history of the settings, so that a step in a trend can be told from a change in the bridge. Never pruned.</summary>
internal sealed class SettingsLog(Sqlite db)
{
    /// <summary>Logs a section unless it is as last logged. True where it replaces different settings, false the first time.</summary>
    public bool Record(string section, string settingsJson, double timeS)
    {
        var earlier = db.Scalar("SELECT settings FROM settings_log WHERE section = $1 ORDER BY number DESC LIMIT 1", section) as string;
        if (earlier == settingsJson)
        {
            return false;
        }
        db.Execute("INSERT INTO settings_log VALUES (NULL, $1, $2, $3)", section, Sqlite.Microseconds(timeS), settingsJson);
        return earlier is not null;
    }

    /// <summary>In the order logged.</summary>
    public IReadOnlyList<SettingsChange> List() => db.Query(
        "SELECT section, time_us, settings FROM settings_log ORDER BY number", row => new SettingsChange(row.GetString(0), row.Seconds(1), row.GetString(2)));
}
