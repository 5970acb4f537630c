namespace BridgeMonitor.Processing.Signals.Alignment;

/// <summary>Where a <see cref="Timeline"/> stands.</summary>
/// <param name="ShiftS">Added to every time that is given out. It is 0 unless the stamps lie years in the future.</param>
internal sealed record TimelineMarks(int Id, bool IsFile, double ShiftS)
{
    public Grid? Grid { get; set; }

    /// <summary>The number of the next window, counted in steps from the grid's origin.</summary>
    public long NextWindow { get; set; }

    /// <summary>The step that it was counted in.</summary>
    public double StepS { get; set; }

    /// <summary>How far the foremost sender has come.</summary>
    public double HeadS { get; set; } = double.NegativeInfinity;

    /// <summary>Samples before this time have been let go. Null while all are held.</summary>
    public double? KeptFromS { get; set; }

    /// <summary>The end of the last aligned block.</summary>
    public double GivenUntilS { get; set; } = double.NegativeInfinity;

    /// <summary>When the next window began to wait, on <see cref="Senders.ElapsedS"/>.</summary>
    public double? DueAtS { get; set; }

    /// <summary>When its last block came, on <see cref="Senders.ElapsedS"/>.</summary>
    public double HeardAtS { get; set; }

    /// <summary>When its last block came, on <see cref="Senders.ProgressS"/>.</summary>
    public double HeardAtProgressS { get; set; }

    /// <summary>The number of its last block among all that were placed.</summary>
    public long HeardAtTurn { get; set; }

    /// <summary>True if its last block's stamp agreed with the gateway's clock.</summary>
    public bool OnTime { get; set; }

    public bool WasLive { get; set; }

    /// <summary>True while it holds no more than one file of each sender, and nothing has been analysed.</summary>
    public bool IsLone { get; set; }

    public bool GaveWindow { get; set; }

    /// <summary>The middle and the end of the window in which the clocks were last measured, and how many lanes it had.</summary>
    public double ClocksAtS { get; set; }

    public double ClocksUntilS { get; set; } = double.NegativeInfinity;

    public int ClocksLanes { get; set; }
}
