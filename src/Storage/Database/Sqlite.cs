using Microsoft.Data.Sqlite;

namespace BridgeMonitor.Storage.Database;

/// <summary>One connection that threads take in turn, with its statements prepared once. Parameters are <c>$1</c>, <c>$2</c> and so on.</summary>
internal sealed class Sqlite : IDisposable
{
    private const int BusyTimeoutS = 30;
    private readonly Lock gate = new();
    private readonly Dictionary<string, SqliteCommand> statements = [];
    private readonly SqliteConnection connection;
    private int depth;
    private bool closed;

    /// <param name="path">Empty for a database that vanishes when closed.</param>
    public Sqlite(string path, SqliteOpenMode mode)
    {
        var options = new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false, DefaultTimeout = BusyTimeoutS };
        connection = new SqliteConnection(options.ToString());
        connection.Open();
        SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, BusyTimeoutS * 1000);
    }

    private bool InTransaction => SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0;

    /// <summary>Times are stored as whole microseconds, so that they can be keys.</summary>
    public static long Microseconds(double timeS) => (long)Math.Round(Math.Clamp(timeS, -1e12, 1e12) * 1e6);

    /// <summary>Gives the number of rows changed.</summary>
    public int Execute(string sql, params ReadOnlySpan<object?> values)
    {
        lock (gate)
        {
            return Bind(sql, values).ExecuteNonQuery();
        }
    }

    /// <summary>Runs statements that are not worth keeping prepared.</summary>
    public void Script(string sql)
    {
        lock (gate)
        {
            using var command = new SqliteCommand(sql, connection);
            using var rows = command.ExecuteReader();
            while (rows.Read() || rows.NextResult())
            {
                // Some pragmas do their work a row at a time.
            }
        }
    }

    /// <summary>Visits the rows without keeping them.</summary>
    public void Each(string sql, Action<SqliteDataReader> visit, params ReadOnlySpan<object?> values)
    {
        lock (gate)
        {
            using var row = Bind(sql, values).ExecuteReader();
            while (row.Read())
            {
                visit(row);
            }
        }
    }

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> map, params ReadOnlySpan<object?> values)
    {
        var results = new List<T>();
        Each(sql, row => results.Add(map(row)), values);
        return results;
    }

    /// <summary>The first value of the first row; null where there is none.</summary>
    public object? Scalar(string sql, params ReadOnlySpan<object?> values)
    {
        lock (gate)
        {
            return Bind(sql, values).ExecuteScalar() is not DBNull and var value ? value : null;
        }
    }

    public long Integer(string sql, params ReadOnlySpan<object?> values) => (long?)Scalar(sql, values) ?? 0;

    /// <summary>A transaction, or a savepoint inside one.</summary>
    public void Atomically(Action work)
    {
        lock (gate)
        {
            var outermost = depth == 0;
            Execute(outermost ? "BEGIN IMMEDIATE" : "SAVEPOINT part");
            depth++;
            try
            {
                work();
                Execute(outermost ? "COMMIT" : "RELEASE part");
            }
            catch
            {
                if (InTransaction)
                {
                    Script(outermost ? "ROLLBACK" : "ROLLBACK TO part; RELEASE part");
                }
                throw;
            }
            finally
            {
                depth--;
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            foreach (var statement in statements.Values)
            {
                statement.Dispose();
            }
            connection.Dispose();
        }
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> values)
    {
        // An analysis that outlasts the daemon's stop must end here, and not count this as a fault of its window.
        ObjectDisposedException.ThrowIf(closed, this);
        // On a full disk SQLite may roll back by itself. A caller that carries on must not land the second half of its work alone.
        if (depth > 0 && !InTransaction)
        {
            throw new IOException("The store gave up this transaction after an earlier failure. Check the disk.");
        }
        if (!statements.TryGetValue(sql, out var command))
        {
            statements[sql] = command = new SqliteCommand(sql, connection);
            for (var index = 0; index < values.Length; index++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${index + 1}" });
            }
        }
        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters[index].Value = values[index] ?? DBNull.Value;
        }
        return command;
    }
}
