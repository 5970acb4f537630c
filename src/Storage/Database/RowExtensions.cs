using Microsoft.Data.Sqlite;

namespace BridgeMonitor.Storage.Database;

internal static class RowExtensions
{
    public static double Seconds(this SqliteDataReader row, int column) => row.GetInt64(column) / 1e6;

    public static string? TextOrNull(this SqliteDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);
}
