using Microsoft.Data.Sqlite;
using static BridgeMonitor.Storage.Database.Sqlite;

namespace BridgeMonitor.Storage.Database;

internal enum WindowOutcome
{
    Analysed,

    /// <summary>The data was not fit to analyse.</summary>
    Skipped,

    /// <summary>The analysis broke.</summary>
    Failed,
}

/// <param name="ChannelKey">Tells apart the windows of different sets of channels over the same time.</param>
internal sealed record WindowRecord(double StartS, double EndS, string ChannelKey, WindowOutcome Outcome, string? Reason = null);

/// <summary>Totals over the life of the store. Retention does not lower them.</summary>
internal sealed record WindowCounts(long Analysed, long Skipped, long Failed);

/// <summary>Which windows have been through the analysis, so that none is doubled after a restart.</summary>
internal sealed class WindowTable(Sqlite db, RunningTime running)
{
    private const string Select = "SELECT start_us, end_us, channels, outcome, reason FROM windows";

    // A restart may rebuild a window's times with different rounding, so they match within a millisecond.
    private const string Same = "start_us BETWEEN $1 - 1000 AND $1 + 1000 AND end_us BETWEEN $2 - 1000 AND $2 + 1000 AND channels = $3";

    public bool IsDone(double startS, double endS, string channelKey) =>
        db.Scalar($"SELECT 1 FROM windows WHERE {Same}", Microseconds(startS), Microseconds(endS), channelKey) is not null;

    /// <summary>Adds the window, or replaces its earlier outcome.</summary>
    public void Record(WindowRecord window) => db.Atomically(() =>
    {
        var (startUs, endUs, outcome) = (Microseconds(window.StartS), Microseconds(window.EndS), Json.Word(window.Outcome));
        foreach (var earlier in db.Query($"DELETE FROM windows WHERE {Same} RETURNING outcome", row => row.GetString(0), startUs, endUs, window.ChannelKey))
        {
            Count(earlier, -1);
        }
        db.Execute("INSERT INTO windows VALUES (NULL, $1, $2, $3, $4, $5, $6)", startUs, endUs, window.ChannelKey, outcome, window.Reason, running.NowS);
        Count(outcome, 1);
    });

    public WindowCounts Counts() => new(CountOf(WindowOutcome.Analysed), CountOf(WindowOutcome.Skipped), CountOf(WindowOutcome.Failed));

    /// <summary>The last recorded first, whatever their times.</summary>
    public IReadOnlyList<WindowRecord> Recent(int most) => db.Query($"{Select} ORDER BY number DESC LIMIT $1", Map, most);

    /// <summary>The windows that start in a range, in time order.</summary>
    public IReadOnlyList<WindowRecord> List(double fromS, double toS) =>
        db.Query($"{Select} WHERE start_us BETWEEN $1 AND $2 ORDER BY start_us, channels", Map, Microseconds(fromS), Microseconds(toS));

    private void Count(string outcome, int change) =>
        db.Execute("INSERT INTO window_counts VALUES ($1, $2) ON CONFLICT DO UPDATE SET count = count + $2", outcome, change);

    private long CountOf(WindowOutcome outcome) => db.Integer("SELECT count FROM window_counts WHERE outcome = $1", Json.Word(outcome));

    private static WindowRecord Map(SqliteDataReader row) =>
        new(row.Seconds(0), row.Seconds(1), row.GetString(2), Enum.Parse<WindowOutcome>(row.GetString(3), ignoreCase: true), row.TextOrNull(4));
}
