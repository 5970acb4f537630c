namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>Says when the weather is too far from the baseline for the bridge to be judged. A run of cold nights makes one alert.</summary>
internal sealed class OutsideAlarm
{
    public const string Cause = "outside-baseline";
    private const int RaiseAfterWindows = 4;
    private const double ClearAfterS = 3 * 86400;

    /// <summary>Why the latest window is outside, or null.</summary>
    public string? Reason { get; set; }

    public int Streak { get; set; }

    public double OnsetS { get; set; }

    /// <summary>The last window outside, while the alert is open.</summary>
    public double? LastOutsideS { get; set; }

    public Finding? Judge(double timeS, string? reason)
    {
        Reason = reason;
        Streak = reason is null ? 0 : Streak + 1;
        OnsetS = Streak == 1 ? timeS : OnsetS;
        if (LastOutsideS is null)
        {
            if (Streak < RaiseAfterWindows)
            {
                return null;
            }
            LastOutsideS = timeS;
            var message = $"{reason}. In this weather at most a gross loss is found; the baseline learns it once known weather shows the bridge unchanged.";
            return new Finding(Cause, AlertKind.OutsideBaseline, AlertSeverity.Info, timeS, message) { OnsetS = OnsetS };
        }
        LastOutsideS = reason is not null ? timeS : timeS - LastOutsideS < ClearAfterS ? LastOutsideS : null;
        return LastOutsideS is null
            ? Finding.Over(Cause, AlertKind.OutsideBaseline, timeS) with { Message = "The weather has been within the baseline for three days." }
            : null;
    }
}
