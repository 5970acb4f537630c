using System.CommandLine;
using BridgeMonitor.Processing.Baselines;

namespace BridgeMonitor.Host.Commands;

internal sealed class BaselinesCommand : CliCommand
{
    private readonly DataArguments data;

    public BaselinesCommand()
        : base("baselines", "List what has been learned as healthy, or start anew after a repair.", "bridgemon baselines --config site.yaml")
    {
        data = new DataArguments(this);
        Add(new StartNew());
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        using var folder = data.Open(arguments);
        var register = BaselineRegister.Load(folder.Store);
        var request = BaselineRequests.Peek(folder.Store);
        if (register is not null)
        {
            output.Table(["number", "started (UTC)", "ready", "ended", "windows", "frequencies (Hz)", "temperatures (°C)", "reason"], register.Baselines.Select(Row));
        }
        output.Line(register?.Status.Text ?? "No window has been analysed yet.");
        if (request is not null)
        {
            output.Line($"A new baseline starts with the next window, as {request.By} asked: {request.Reason}");
        }
        output.Document(new { Baselines = register?.Baselines ?? [], register?.Status, Requested = request });
        return Task.CompletedTask;
    }

    private static string[] Row(BaselineRecord record) =>
    [
        $"{record.Number}", $"{record.Started:yyyy-MM-dd HH:mm}", $"{record.Ready:yyyy-MM-dd HH:mm}", $"{record.Ended:yyyy-MM-dd HH:mm}", $"{record.Windows}",
        string.Join(" ", record.FrequenciesHz?.Values.Order().Select(hz => $"{hz:G4}") ?? []),
        record.TemperatureChannel is null ? "" : $"{record.LowestTemperature:0.0} to {record.HighestTemperature:0.0}",
        record.By is null ? record.Reason : $"{record.Reason} ({record.By})",
    ];

    private sealed class StartNew : CliCommand
    {
        private readonly Option<string> reason = new("--reason") { Description = "Why the bridge as it is now counts as healthy.", HelpName = "TEXT", Required = true };
        private readonly Option<string> by = AlertsCommand.ByOption();
        private readonly DataArguments data;

        public StartNew()
            : base("new", "Learn the bridge anew from the next window on, and clear its stiffness alert.", "bridgemon baselines new --config site.yaml --reason \"bearing replaced\"")
        {
            data = new DataArguments(this);
            Add(reason);
            Add(by);
        }

        protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
        {
            var request = new BaselineRequest(arguments.GetRequiredValue(reason), arguments.GetRequiredValue(by));
            if (string.IsNullOrWhiteSpace(request.Reason))
            {
                throw new InputException("--reason: say why, since a new baseline accepts whatever has happened to the bridge so far.");
            }
            using var folder = data.Open(arguments);
            BaselineRequests.Leave(folder.Store, request);
            output.Line("A new baseline starts with the next window. No change can be detected until it is learned.");
            output.Document(new { Requested = request });
            return Task.CompletedTask;
        }
    }
}
