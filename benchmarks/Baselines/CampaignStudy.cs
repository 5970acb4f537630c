using BridgeMonitor.Support;

namespace BridgeMonitor.Benchmarks.Baselines;

/// <summary>Replays simulated raw accelerations through the whole pipeline. Arguments: how many seeds, then the names of the cases to run.</summary>
internal sealed class CampaignStudy : IStudy
{
    private const int BaselineWindows = 144;

    private static readonly Dictionary<string, Func<SimulatedCampaign, SimulatedCampaign>> Cases = new()
    {
        ["k_left"] = campaign => campaign with { Parameter = "k_left" },
        ["k_middle"] = campaign => campaign with { Parameter = "k_middle" },
        ["k_right"] = campaign => campaign with { Parameter = "k_right" },
        ["no-thermometer"] = campaign => campaign with { Parameter = "k_middle", HasThermometer = false },
        ["healthy"] = campaign => campaign,
        ["dying"] = campaign => campaign with { Fault = SimulatedCampaign.Dying },
        ["rescaled"] = campaign => campaign with { Fault = (_, reading, _) => 0.6 * reading },
    };

    public string Name => "campaign";

    public async Task RunAsync(string[] arguments)
    {
        var seeds = arguments.Length > 0 ? int.Parse(arguments[0]) : 3;
        Console.WriteLine("| Case | Seed | Kind | Windows after the change | Names | Change, % |\n|---|---|---|---|---|---|");
        foreach (var (index, (name, change)) in Cases.Index().Where(entry => arguments.Length < 2 || arguments.Contains(entry.Item.Key)))
        {
            for (var seed = 10 * index + 1; seed <= 10 * index + seeds; seed++)
            {
                var campaign = change(new SimulatedCampaign(seed, BaselineWindows + 16, LaterFiles: 40));
                using var folder = new TempFolder();
                campaign.Write(folder.Root);
                var result = await Bridgemon.JsonAsync("replay", folder.Root, "--config", Repository.Example("two-span.yaml"), "--baseline-windows", $"{BaselineWindows}");
                var rows = Json.Read<Alert[]>(result["alerts"]!.ToJsonString()).Select(alert =>
                    $"{Json.Word(alert.Kind)} | {campaign.FilesUntil(alert.Time)} | {alert.Parameter ?? alert.Channel} | {alert.ChangePercent:0.0}{alert.ChangeStdPercent: ± 0.0}");
                foreach (var row in rows.DefaultIfEmpty("none | | |"))
                {
                    Console.WriteLine($"| {name} | {seed} | {row} |");
                }
            }
        }
    }
}
