using BridgeMonitor.Core.Persistence;

namespace BridgeMonitor.Storage.Database;

internal sealed class AlertTable(Sqlite db, RunningTime running, TrendTable trends) : IAlertStore
{
    public IReadOnlyList<Alert> List(bool openOnly) => db.Query(
        openOnly ? "SELECT json FROM alerts WHERE open = 1 ORDER BY number" : "SELECT json FROM alerts ORDER BY number",
        row => Json.Read<Alert>(row.GetString(0)));

    public Alert? Find(string id) => db.Scalar("SELECT json FROM alerts WHERE id = $1", id) is string json ? Json.Read<Alert>(json) : null;

    public void Save(Alert alert) => db.Atomically(() =>
    {
        db.Execute("INSERT INTO alerts (id, open, json, stored_s) VALUES ($1, $2, $3, $4) ON CONFLICT (id) DO UPDATE SET open = $2, json = $3, stored_s = $4",
            alert.Id, alert.State != AlertState.Cleared, Json.Write(alert), running.NowS);
        trends.Write([PointOf(alert)]);
    });

    // What changes in an alert's life is a field, never a tag, so that each alert stays one point: one annotation in Grafana.
    private static TrendPoint PointOf(Alert alert)
    {
        (string Name, string? Value)[] text =
        [
            ("severity", Json.Word(alert.Severity)), ("state", Json.Word(alert.State)), ("message", alert.Message),
            ("cause", alert.Cause), ("parameter", alert.Parameter), ("channel", alert.Channel),
        ];
        var point = TrendPoint.Of("alert", (alert.Time - DateTime.UnixEpoch).TotalSeconds,
            ("level", (int)alert.Severity), ("open", alert.State == AlertState.Cleared ? 0 : 1),
            ("change_percent", alert.ChangePercent), ("change_std_percent", alert.ChangeStdPercent));
        return point.Tagged("id", alert.Id).Tagged("kind", Json.Word(alert.Kind)) with
        {
            Text = text.Where(field => field.Value is not null).ToDictionary(field => field.Name, field => field.Value!),
        };
    }
}
