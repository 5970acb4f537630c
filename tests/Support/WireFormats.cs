using System.Text;
using System.Text.Json;

namespace BridgeMonitor.Support;

/// <summary>Blocks as a sensor would send them.</summary>
internal static class WireFormats
{
    public static string JsonMessage(string sensor, SampleBlock block, string unit = "m/s2") => JsonSerializer.Serialize(new
    {
        sensor,
        time = block.StartS,
        rate = block.RateHz,
        unit,
        channels = block.Channels.Zip(block.Samples).ToDictionary(pair => pair.First.Id, pair => Array.ConvertAll(pair.Second, sample => (float)sample)),
    });

    /// <summary>One line a sample, each starting with its Unix time.</summary>
    public static string Lines(SampleBlock block)
    {
        var text = new StringBuilder();
        for (var i = 0; i < block.Length; i++)
        {
            text.Append($"{block.TimeAt(i):F3},").AppendJoin(',', block.Samples.Select(row => (float)row[i])).Append('\n');
        }
        return text.ToString();
    }
}
