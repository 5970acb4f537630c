namespace BridgeMonitor.Processing.Signals;

internal enum WindowPlace
{
    /// <summary>Newer than all before it.</summary>
    Next,

    /// <summary>History that came late. It says nothing of the bridge as it stands.</summary>
    Past,

    /// <summary>The present, although it is older than the last: those before it were misdated, or a clock was set back.</summary>
    SetBack,
}

/// <summary>Tells late data from a clock that went back, so that neither a late card nor one wrong date can stop what follows the present.</summary>
internal sealed record WindowOrder
{
    private const double DayS = 86400;

    /// <summary>A smaller step back is waited out, since overlapping and reordered windows make such steps too.</summary>
    private const double SmallestStepS = 3600;

    /// <summary>After a leap in time, so many windows that do not overlap make a date believable.</summary>
    private const int Convincing = 12;

    /// <summary>A card is read in a burst. Old dates that keep pace with the gateway's clock for this long are a logger whose clock was reset.</summary>
    private const double PacedS = 6 * 3600;

    /// <summary>The end of the window that stands for the present.</summary>
    public double? LastS { get; set; }

    /// <summary>The windows since the last leap, by their new share.</summary>
    public double Support { get; set; }

    /// <summary>How far believable dates had come before that leap.</summary>
    public double? BeforeLeapS { get; set; }

    /// <summary>The older windows that have come, in order, since the last newer one.</summary>
    public Row? Behind { get; set; }

    /// <param name="arrivalS">When it reached the gateway, if that is known.</param>
    /// <param name="isLive">True for a stream that the aligner takes for the present.</param>
    public WindowPlace Place(double endS, double lengthS, double? arrivalS, bool isLive)
    {
        var stepS = endS - LastS ?? double.PositiveInfinity;
        if (stepS > 0)
        {
            var leaps = stepS > DayS;
            BeforeLeapS = leaps && Support >= Convincing ? LastS : BeforeLeapS;
            (LastS, Support, Behind) = (endS, leaps ? 1 : Support + Math.Min(1, stepS / lengthS), null);
            return WindowPlace.Next;
        }
        if (stepS > -SmallestStepS)
        {
            return WindowPlace.Past;
        }
        Behind = Behind is { } row && endS > row.ToS
            ? row with { ToS = endS, Windows = row.Windows + Math.Min(1, (endS - row.ToS) / lengthS) }
            : new(endS, endS, 1, arrivalS);
        var wasAhead = LastS > arrivalS + SmallestStepS && endS <= arrivalS + SmallestStepS;
        var wasStray = Support < Convincing && !(endS <= BeforeLeapS) && Behind.Windows > Support;
        var spanS = endS - Behind.FromS;
        var keepsPace = spanS >= PacedS && arrivalS - Behind.ArrivalS >= spanS / 2;
        if (!(isLive || wasAhead || wasStray || keepsPace))
        {
            return WindowPlace.Past;
        }
        (LastS, Support, Behind, BeforeLeapS) = (endS, Behind.Windows, null, endS > BeforeLeapS ? BeforeLeapS : null);
        return WindowPlace.SetBack;
    }

    /// <param name="ArrivalS">When the first of them arrived.</param>
    internal sealed record Row(double FromS, double ToS, double Windows, double? ArrivalS);
}
