namespace BridgeMonitor.Acquisition.Formats;

/// <summary>What a set of recordings holds, and how long it runs without a break.</summary>
internal sealed class RecordingSurvey
{
    /// <summary>A logger's pause between two files is shorter.</summary>
    private const double BreakS = 2;

    /// <summary>Below this a series shows no mode of a bridge.</summary>
    private const double LowestRateHz = 1;

    private readonly List<(double StartS, double EndS)> stretches = [];

    /// <param name="blocks">In time order.</param>
    public RecordingSurvey(IEnumerable<SampleBlock> blocks) => Channels = ChannelSummary.Of(blocks.Select(Note));

    public List<ChannelSummary> Channels { get; }

    public int Earthquakes { get; private set; }

    /// <summary>The channels of continuous vibration.</summary>
    public List<ChannelSummary> Ambient => Channels.FindAll(summary => summary is { Channel.IsResponse: true, RateHz: >= LowestRateHz, Origin.IsEarthquake: false });

    public double AmbientS => stretches.Sum(stretch => stretch.EndS - stretch.StartS);

    /// <summary>Nine tenths of the continuous data lie in unbroken stretches at least this long. Zero without any.</summary>
    public double UsualStretchS
    {
        get
        {
            var leftS = 0.9 * AmbientS;
            return stretches.Select(stretch => stretch.EndS - stretch.StartS).OrderDescending().FirstOrDefault(lengthS => (leftS -= lengthS) <= 0);
        }
    }

    private SampleBlock Note(SampleBlock block)
    {
        if (block.File is { IsEarthquake: true })
        {
            Earthquakes += block.EndsFile ? 1 : 0;
        }
        else if (block.RateHz >= LowestRateHz && block.Channels.Any(channel => channel.IsResponse))
        {
            if (stretches is [.., var last] && block.StartS <= last.EndS + BreakS && block.EndS >= last.StartS)
            {
                stretches[^1] = (last.StartS, Math.Max(last.EndS, block.EndS));
            }
            else
            {
                stretches.Add((block.StartS, block.EndS));
            }
        }
        return block;
    }
}
