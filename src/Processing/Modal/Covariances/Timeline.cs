namespace BridgeMonitor.Processing.Modal.Covariances;

/// <summary>A stretch in which some channel's samples were missing, as positions on the signal's own grid.</summary>
internal sealed record Gap(double Start, double End);

/// <summary>The samples from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal sealed record Stretch(int Start, int End)
{
    public int Count => End - Start;
}

/// <summary>The instants of a record at one of its rates, with its gaps in order.</summary>
/// <param name="BlockLength">The length of a block of time, in samples; not a whole number, so that all rates share their blocks.</param>
internal sealed record Timeline(int Length, double RateHz, List<Gap> Gaps, double BlockLength)
{
    /// <summary>A window has this many blocks, so a step of any multiple of 5% of its length meets them again.</summary>
    public const int Blocks = 20;

    // A line across so short a gap does less harm than the loss of every product that reaches into it.
    private const double LongestBridgedGap = 2;

    public Timeline Decimated(int halvings)
    {
        var (factor, delay) = (1 << halvings, Decimator.Delay(halvings));
        var gaps = Gaps.ConvertAll(gap => new Gap((gap.Start - delay) / factor, (gap.End - delay) / factor));
        return new(Decimator.OutputLength(Length, halvings), RateHz / factor, gaps, BlockLength / factor);
    }

    /// <summary>The stretches of instants from which <paramref name="span"/> samples follow without a gap.</summary>
    public List<Stretch> Runs(int span)
    {
        var runs = new List<Stretch>();
        var start = 0;
        foreach (var gap in Gaps.Where(gap => gap.End - gap.Start > LongestBridgedGap).Append(new(Length, Length)))
        {
            var end = Math.Min(Length, (int)Math.Floor(gap.Start)) - span + 1;
            if (end > start)
            {
                runs.Add(new(start, end));
            }
            start = Math.Max(start, (int)Math.Ceiling(gap.End));
        }
        return runs;
    }

    /// <summary>The parts of the runs that lie in one block of time.</summary>
    public List<Stretch> Within(int block, List<Stretch> runs) => runs
        .ConvertAll(run => new Stretch(Math.Max(run.Start, (int)(block * BlockLength)), Math.Min(run.End, (int)((block + 1) * BlockLength))))
        .FindAll(piece => piece.Count > 0);
}
