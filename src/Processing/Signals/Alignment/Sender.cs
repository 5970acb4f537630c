namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>What is known of one set of channels that arrive together, from a stream or from files.</summary>
internal sealed record Sender(string Key, string Sensor, bool IsFile)
{
    private const int MostSpans = 32;
    private const double LagJitterS = 5;
    private const double PacedAfterS = 60;

    /// <summary>The timeline that took its last block, or 0 if that was dropped.</summary>
    public int Timeline { get; set; }

    /// <summary>The end of its last block.</summary>
    public double PositionS { get; set; }

    /// <summary>When it was last heard, on <see cref="Senders.ElapsedS"/>.</summary>
    public double HeardAtS { get; set; }

    /// <summary>How far the live timeline had come by then.</summary>
    public double LiveHeadS { get; set; }

    /// <summary>True once live windows have stopped waiting for it.</summary>
    public bool GivenUp { get; set; }

    /// <summary>The file that is being read.</summary>
    public string? OpenFile { get; set; }

    /// <summary>The file that was passed over for its date.</summary>
    public string? SkippedFile { get; set; }

    /// <summary>The latest spans that have been in a window.</summary>
    public IReadOnlyList<TimeRange> Analysed { get; set; } = [];

    /// <summary>The gateway's clock less the sensor's, as of the last block.</summary>
    public double? LagS { get; set; }

    public double SteadyLagS { get; set; }

    public double SteadySinceS { get; set; }

    /// <summary>True while its stamps keep pace with the gateway's clock. A backlog runs faster, so its lag is never steady.</summary>
    public bool Paced { get; set; }

    public bool WrongClock { get; set; }

    public void NoteLag(double lagS, double packetS, double elapsedS)
    {
        if (LagS is null || Math.Abs(lagS - SteadyLagS) > Math.Max(LagJitterS, packetS / 2))
        {
            (SteadyLagS, SteadySinceS) = (lagS, elapsedS);
        }
        LagS = lagS;
        Paced = elapsedS - SteadySinceS >= Math.Max(PacedAfterS, 3 * packetS);
    }

    public void NoteAnalysed(double fromS, double toS, double gapS)
    {
        var spans = new SpanSet(Analysed);
        spans.Add(fromS, toS, gapS);
        Analysed = [.. spans.Spans.TakeLast(MostSpans)];
    }

    public bool WasAnalysed(SampleBlock block) =>
        Analysed.Any(span => span.FromS <= block.StartS + 1 / block.RateHz && block.EndS - 1 / block.RateHz <= span.ToS);
}
