using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Support;

internal static class Campaigns
{
    /// <summary>One record of a campaign as a single block.</summary>
    public static SampleBlock Whole(this Campaign campaign, double offsetS, double durationS)
    {
        var blocks = campaign.Record(offsetS, durationS).ToList();
        return blocks[0] with { Samples = [.. blocks[0].Channels.Select((_, row) => blocks.SelectMany(block => block.Samples[row]).ToArray())] };
    }
}
