namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>Decides when the evidence makes a <c>stiffness-change</c>, keeps its figures current, and decides when it is over.</summary>
internal sealed class ChangeAlarm
{
    public const string Cause = "stiffness-change";

    /// <summary>For so many windows after it is raised, the onset and the size are worked out anew with each one.</summary>
    private const int SettlingWindows = 48;
    private const int UpdateEvery = 12;
    private const int FewestToClear = 24;
    private const int LatestWindows = 5;

    /// <summary>Windows in a row with the evidence above the threshold.</summary>
    public int Streak { get; set; }

    /// <summary>The latest evidence, as a fraction of the threshold.</summary>
    public double Strength { get; set; }

    /// <summary>Samples with a lower serial number belong to a change that is over.</summary>
    public long EvidenceFrom { get; set; }

    public OpenChange? Open { get; set; }

    /// <summary>Called once for each window that the evidence took.</summary>
    public Finding? Judge(Evidence evidence, Signatures signatures, BaselineSettings settings)
    {
        var runs = evidence.Runs();
        var strongest = runs.MaxBy(run => run.Strength);
        Strength = strongest?.Strength ?? 0;
        Streak = Strength >= 1 ? Streak + 1 : 0;
        if (Open is null)
        {
            if (Streak < settings.ConfirmWindows || Pattern(strongest!.Shift) is var pattern && LatestShare(evidence, pattern) < 0.5)
            {
                return null;
            }
            return Describe(new OpenChange(pattern, Onset.Find(evidence, pattern), evidence.Baseline.Weather.Thermometer is not null), evidence, signatures, settings);
        }
        Open = Open with { Age = Open.Age + 1 };
        if (Open.Measured && evidence.Baseline.Weather.Thermometer is null)
        {
            // Without its thermometer the test sees only part of the change, and must not report it smaller or gone.
            return null;
        }
        return Recovery(Open, runs) is { } recovery ? Clear(evidence, recovery) : Update(Open, evidence, signatures, settings);
    }

    private static Dictionary<string, double> Pattern(Shift shift) => shift.Names.Zip(shift.Mean).ToDictionary();

    // A disturbance that has passed stays in the longer means for a while; the latest windows tell it from a change that lasts.
    private static double LatestShare(Evidence evidence, IReadOnlyDictionary<string, double> pattern) =>
        Robust.Median(evidence.Shares(pattern).Take(LatestWindows).Select(window => window.Share));

    // Hysteresis: the change must be shown to have shrunk below half, which missing modes or doubtful weather cannot do.
    private static Run? Recovery(OpenChange open, List<Run> runs) => runs
        .TakeWhile(run => run.Length <= open.Age && run.Strength < 1)
        .FirstOrDefault(run => run.Length >= FewestToClear && run.Strength < 0.6
            && run.Shift.Fit(open.Pattern.GetValueOrDefault) is var fit && fit.Size + 2.5 * fit.Std < 0.5);

    private Finding Clear(Evidence evidence, Run recovery)
    {
        Open = null;
        Streak = 0;
        Strength = recovery.Strength;
        EvidenceFrom = evidence.Windows[^(recovery.Length / 2)].Serial;
        return Finding.Over(Cause, AlertKind.StiffnessChange, evidence.Windows[^1].Sample.TimeS) with { Message = "The frequencies are back within the baseline." };
    }

    private Finding? Update(OpenChange open, Evidence evidence, Signatures signatures, BaselineSettings settings)
    {
        var settling = open.Age <= SettlingWindows;
        if (!settling && open.Age % UpdateEvery != 0 || Strength < 1 || LatestShare(evidence, open.Pattern) < 0.6)
        {
            return null;
        }
        return Describe(settling ? open with { Onset = Onset.Find(evidence, open.Pattern) } : open, evidence, signatures, settings);
    }

    private Finding? Describe(OpenChange open, Evidence evidence, Signatures signatures, BaselineSettings settings)
    {
        if (ChangeSize.Measure(evidence, open.Onset, open.Pattern) is not { } size)
        {
            return null;
        }
        var diagnosis = Diagnosis.Of(size, signatures);
        var (change, std) = (Math.Abs(diagnosis.Main.ChangePercent), diagnosis.Main.StdPercent);
        var grown = change > 1.5 * open.AnnouncedPercent + 2 * std;
        Open = open with { Pattern = Pattern(size.Visible), AnnouncedPercent = grown || Open is null ? change : open.AnnouncedPercent };
        var severity = change - std >= settings.CriticalPercent ? AlertSeverity.Critical : AlertSeverity.Warning;
        var message = ChangeWording.Message(diagnosis, size, open.Onset, evidence.Baseline);
        return new Finding(Cause, AlertKind.StiffnessChange, severity, evidence.Windows[^1].Sample.TimeS, message)
        {
            Announce = grown,
            OnsetS = open.Onset.TimeS,
            Parameter = diagnosis.Main.Parameter,
            ChangePercent = diagnosis.Main.ChangePercent,
            ChangeStdPercent = std,
            Evidence = ChangeWording.Figures(diagnosis, size, open.Onset, evidence),
        };
    }

    /// <param name="Pattern">The shift of each mode, in percent.</param>
    /// <param name="Measured">True where it was raised with a thermometer at work.</param>
    internal sealed record OpenChange(Dictionary<string, double> Pattern, Onset Onset, bool Measured)
    {
        /// <summary>Windows judged since it was raised.</summary>
        public int Age { get; init; }

        /// <summary>The size that subscribers last heard of.</summary>
        public double AnnouncedPercent { get; init; }
    }
}
