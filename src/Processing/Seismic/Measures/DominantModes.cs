using BridgeMonitor.Processing.Signals.Spectra;

namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>Chooses modes to follow where the settings name none: in each direction, where the structure's power most exceeds the ground's.</summary>
internal static class DominantModes
{
    private const int MostInputs = 3;
    private const int FewestSamples = 256;
    private const int LowestBin = 3;
    private const double BandBelow = 0.55;
    private const double BandAbove = 1.7;

    public static IEnumerable<EventModeSettings> Of(SampleBlock record, HashSet<string> ground)
    {
        foreach (var axis in record.Channels.GroupBy(ChannelRoles.Direction))
        {
            string[] inputs = [.. axis.Select(channel => channel.Id).Where(ground.Contains).Take(MostInputs)];
            string[] outputs = [.. axis.Select(channel => channel.Id).Where(id => !ground.Contains(id))];
            if (inputs.Length == 0 || outputs.Length == 0 || record.Length < FewestSamples)
            {
                continue;
            }
            var segment = Welch.SegmentLengthFor(record.Length);
            var (input, output) = (MeanPower(record.Select(inputs), segment), MeanPower(record.Select(outputs), segment));
            var peakHz = Enumerable.Range(LowestBin, input.Length / 2).MaxBy(k => output[k] - input[k]) * record.RateHz / segment;
            var name = axis.Key == ChannelRoles.Unstated ? "dominant" : axis.Key;
            yield return new() { Name = name, Inputs = inputs, Outputs = outputs, MinFrequency = BandBelow * peakHz, MaxFrequency = BandAbove * peakHz };
        }
    }

    private static double[] MeanPower(SampleBlock channels, int segment)
    {
        var densities = Array.ConvertAll(channels.Samples, samples => Welch.Power(Series.Centred(samples), channels.RateHz, segment).Density);
        return [.. Enumerable.Range(0, densities[0].Length).Select(k => densities.Average(density => density[k]))];
    }
}
