namespace BridgeMonitor.Host.Tests.Pipeline;

public sealed class CampaignTests
{
    [Fact]
    public async Task A_weakened_spring_is_named_and_sized_from_raw_accelerations()
    {
        var campaign = new SimulatedCampaign(Seed: 7, HealthyFiles: 150, LaterFiles: 16) { Parameter = "k_middle" };
        using var folder = new TempFolder();
        campaign.Write(folder.Root);
        var result = await Bridgemon.JsonAsync("replay", folder.Root, "--config", Repository.Example("two-span.yaml"), "--baseline-windows", "144");

        var alert = Assert.Single(Core.Json.Read<Alert[]>(result["alerts"]!.ToJsonString()));
        Assert.Equal((AlertKind.StiffnessChange, "k_middle"), (alert.Kind, alert.Parameter));
        Assert.Equal(-15, alert.ChangePercent!.Value, 4.0);
        Assert.InRange(campaign.FilesUntil(alert.Onset), 0, 3);
        Assert.InRange(campaign.FilesUntil(alert.Time), 1, 16);
    }
}
