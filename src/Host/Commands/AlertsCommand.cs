using System.CommandLine;
using BridgeMonitor.Alerts;
using BridgeMonitor.Alerts.Delivery;
using BridgeMonitor.Host.Configuration;

namespace BridgeMonitor.Host.Commands;

internal sealed class AlertsCommand : CliCommand
{
    private readonly Option<bool> all = new("--all") { Description = "List cleared alerts too." };
    private readonly DataArguments data;

    public AlertsCommand()
        : base("alerts", "List, acknowledge, silence and test alerts, even while the daemon runs.", "bridgemon alerts --config site.yaml")
    {
        data = new DataArguments(this);
        Add(all);
        Add(new Change("ack", "Acknowledge an alert, which stops its reminders.", (book, id, by) => book.Acknowledge(id, by)));
        Add(new Change("clear", "Close an alert by hand. If its condition lasts, a new one is raised.", (book, id, by) => book.Clear(id, by)));
        Add(new StartSilence());
        Add(new EndSilence());
        Add(new Test());
    }

    /// <summary>The option by which an operator gives a name; it defaults to the login.</summary>
    public static Option<string> ByOption() => new("--by") { Description = "Your name, for the record.", HelpName = "NAME", DefaultValueFactory = _ => Environment.UserName };

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        using var folder = data.Open(arguments);
        var alerts = folder.Store.Alerts.List(openOnly: !arguments.GetValue(all));
        var silences = new Silences(folder.Store, TimeProvider.System).Active();
        var queues = SettingsFile.LoadOrDefault(arguments.GetValue<string>("--config")).AlertsWithBroker.Subscribers
            .Select(subscriber => new { Subscriber = subscriber.Destination, Waiting = folder.Store.Outbox.Backlog(subscriber.Destination).Count })
            .ToList();
        if (alerts.Count == 0)
        {
            output.Line(arguments.GetValue(all) ? "There have been no alerts." : "No alert is open.");
        }
        else
        {
            output.Table(["id", "raised (UTC)", "kind", "severity", "state", "message"], alerts.Select(Row));
        }
        foreach (var line in silences.Select(Describe).Concat(queues.Where(queue => queue.Waiting > 0).Select(queue => $"Waiting for {queue.Subscriber}: {queue.Waiting}.")))
        {
            output.Line(line);
        }
        output.Document(new { Alerts = alerts, Silences = silences, Queues = queues });
        return Task.CompletedTask;
    }

    private static string[] Row(Alert alert) =>
    [
        alert.Id, $"{alert.Time:yyyy-MM-dd HH:mm}", Json.Word(alert.Kind), Json.Word(alert.Severity),
        alert.State == AlertState.Acknowledged ? $"acknowledged by {alert.AcknowledgedBy}" : Json.Word(alert.State), alert.Message,
    ];

    private static string Describe(Silence silence) =>
        $"Silence {silence.Id} by {silence.By} holds back {(silence.Kinds.Count == 0 ? "all but earthquakes" : string.Join(", ", silence.Kinds.Select(kind => Json.Word(kind))))} "
        + $"until {silence.Until:yyyy-MM-dd HH:mm} UTC: {silence.Reason}";

    private sealed class Change : CliCommand
    {
        private readonly Argument<string> id = new("ID") { Description = "The alert's id." };
        private readonly Option<string> by = ByOption();
        private readonly DataArguments data;
        private readonly Func<AlertBook, string, string, Alert> change;

        public Change(string name, string summary, Func<AlertBook, string, string, Alert> change)
            : base(name, summary, $"bridgemon alerts {name} 3f9c01a27b5e --config site.yaml --by \"duty engineer\"")
        {
            this.change = change;
            data = new DataArguments(this);
            Add(id);
            Add(by);
        }

        protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
        {
            using var folder = data.Open(arguments);
            var store = folder.Store;
            var config = arguments.GetValue<string>("--config");
            var book = new AlertBook(store.Site, SettingsFile.LoadOrDefault(config).AlertsWithBroker, store.Alerts, store.Outbox, store, TimeProvider.System);
            var alert = change(book, arguments.GetRequiredValue(id), arguments.GetRequiredValue(by));
            if (config is null && alert.Notified is not null)
            {
                Output.Warn("without --config the subscribers are not known, so they are not told");
            }
            output.Line($"Alert {alert.Id} is {Row(alert)[4]}.");
            output.Document(alert);
            return Task.CompletedTask;
        }
    }

    private sealed class StartSilence : CliCommand
    {
        private readonly Option<double> hours = new("--hours") { Description = "How long the silence lasts.", HelpName = "N", Required = true };
        private readonly Option<string> reason = new("--reason") { Description = "What work is being done.", HelpName = "TEXT", Required = true };
        private readonly Option<string[]> kinds = new("--kind") { Description = "A kind to hold back; may be repeated. Left out, all but earthquakes.", HelpName = "KIND" };
        private readonly Option<string> by = ByOption();
        private readonly DataArguments data;

        public StartSilence()
            : base("silence", "Record alerts without sending them, for a time of maintenance.", "bridgemon alerts silence --config site.yaml --hours 6 --reason \"new sensor cables\"")
        {
            data = new DataArguments(this);
            kinds.AcceptOnlyFromAmong([.. Enum.GetValues<AlertKind>().Select(kind => Json.Word(kind))]);
            Add(hours);
            Add(reason);
            Add(kinds);
            Add(by);
        }

        protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
        {
            using var folder = data.Open(arguments);
            var chosen = Enum.GetValues<AlertKind>().Where(kind => arguments.GetValue(kinds)?.Contains(Json.Word(kind)) == true);
            var silence = new Silences(folder.Store, TimeProvider.System)
                .Add(3600 * arguments.GetValue(hours), arguments.GetRequiredValue(by), arguments.GetRequiredValue(reason), [.. chosen]);
            output.Line(Describe(silence));
            output.Document(silence);
            return Task.CompletedTask;
        }
    }

    private sealed class EndSilence : CliCommand
    {
        private readonly Argument<int> id = new("ID") { Description = "The silence's number." };
        private readonly DataArguments data;

        public EndSilence()
            : base("unsilence", "End a silence early. Alerts that it held back are sent if they are still open.", "bridgemon alerts unsilence 1 --config site.yaml")
        {
            data = new DataArguments(this);
            Add(id);
        }

        protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
        {
            using var folder = data.Open(arguments);
            new Silences(folder.Store, TimeProvider.System).End(arguments.GetValue(id));
            output.Line($"Silence {arguments.GetValue(id)} is over.");
            output.Document(new { Ended = arguments.GetValue(id) });
            return Task.CompletedTask;
        }
    }

    private sealed class Test : CliCommand
    {
        private readonly Option<string> config = new("--config") { Description = "The settings file.", HelpName = "F", Required = true };
        private readonly Option<string> by = ByOption();

        public Test()
            : base("test", "Send a test alert to every subscriber, and say which accepted it.", "bridgemon alerts test --config site.yaml")
        {
            Add(config);
            Add(by);
        }

        protected override async Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
        {
            var path = arguments.GetRequiredValue(config);
            var site = SettingsFile.Load(path);
            if (site.AlertsWithBroker.Subscribers.Count == 0)
            {
                throw new InputException(path, "names nobody to tell; add one under alerts.subscribers, such as { type: webhook, url: \"https://...\" }");
            }
            var results = await AlertCouriers.TestAsync(site.Site, site.AlertsWithBroker, arguments.GetRequiredValue(by), TimeProvider.System, stop);
            output.Table(["subscriber", "result"], results.Select(result => new[] { result.Subscriber, result.Problem ?? "delivered" }));
            output.Document(new { Deliveries = results });
            if (results.Count(result => !result.Delivered) is > 0 and var failed)
            {
                throw new IOException($"{failed} of {results.Count} subscribers did not get the test alert.");
            }
        }
    }
}
