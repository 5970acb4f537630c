using BridgeMonitor.Processing.Loads.Walking;

namespace BridgeMonitor.Processing.Loads.Comfort;

/// <summary>Decides the <c>comfort</c> alerts, one for each direction, from the readings of every stream.</summary>
internal sealed class ComfortAlarm(ComfortSettings settings)
{
    private const double CalmShare = 0.8;
    private const double RepeatS = 60;

    // Motion that begins with an earthquake is the earthquake's. A crowd can trip the trigger too, so after this long it counts all the same.
    private const double EarthquakeS = 90;

    private readonly Dictionary<Direction, Episode> episodes = [];
    private (double FromS, double ToS) shaking = (double.NegativeInfinity, double.NegativeInfinity);

    /// <summary>The span of an earthquake's record, given when it begins and again when it ends.</summary>
    public void NoteShaking(double fromS, double toS) => shaking = (fromS, Math.Min(toS, fromS + EarthquakeS));

    public Finding? Observe(SustainedMotion motion)
    {
        if (!episodes.TryGetValue(motion.Direction, out var episode))
        {
            episodes[motion.Direction] = episode = new() { LivelyS = motion.FromS };
        }
        var limitMs2 = settings.LimitMs2(motion.Direction);
        if (motion.AmplitudeMs2 <= CalmShare * limitMs2)
        {
            return Calm(episode, motion);
        }
        episode.LivelyS = motion.ToS;
        if (motion.AmplitudeMs2 <= limitMs2 || (motion.ToS > shaking.FromS && motion.FromS < shaking.ToS))
        {
            return null;
        }

        var before = episode.Worst;
        episode.OnsetS = before is null ? motion.FromS : episode.OnsetS;
        episode.Worst = before is null || motion.AmplitudeMs2 > before.AmplitudeMs2 ? motion : before;
        if (before is not null && Class(episode.Worst) == Class(before) && Math.Abs(motion.ToS - episode.ToldS) < RepeatS)
        {
            return null;
        }
        (episode.ToldS, episode.MayBeOpen) = (motion.ToS, true);
        return Describe(episode.Worst, motion.ToS, limitMs2) with { OnsetS = episode.OnsetS };
    }

    private static string Cause(Direction direction) => $"comfort/{Json.Word(direction)}";

    private static SetraClass Class(SustainedMotion motion) => ComfortClasses.Setra(motion.Direction, motion.AmplitudeMs2);

    private Finding? Calm(Episode episode, SustainedMotion motion)
    {
        episode.LivelyS = Math.Min(episode.LivelyS, motion.ToS);
        if (!episode.MayBeOpen || motion.ToS - episode.LivelyS < settings.ClearAfter)
        {
            return null;
        }
        (episode.MayBeOpen, episode.Worst) = (false, null);
        var over = Finding.Over(Cause(motion.Direction), AlertKind.Comfort, motion.ToS);
        return over with { Message = $"No motion near the limit has been seen for {settings.ClearAfter:0} s." };
    }

    private Finding Describe(SustainedMotion worst, double timeS, double limitMs2)
    {
        var (direction, peakMs2, setra) = (worst.Direction, worst.AmplitudeMs2, Class(worst));
        var (lockIn, en1990) = (settings.RisksLockIn(direction, peakMs2), ComfortClasses.En1990(direction, peakMs2));
        var message = $"{direction} acceleration at {worst.Channel} held {peakMs2:0.00#} m/s2 for {worst.ToS - worst.FromS:0} s, above the limit of {limitMs2:0.00#}. "
            + (lockIn ? "There is a risk of lateral lock-in: walkers may fall into step with the deck and drive it further. " : "")
            + $"Comfort by Sétra: {Json.Word(setra)}. EN 1990: {en1990.Replace('-', ' ')}.";
        return new(Cause(direction), AlertKind.Comfort, setra == SetraClass.Unacceptable ? AlertSeverity.Critical : AlertSeverity.Warning, timeS, message)
        {
            Channel = worst.Channel,
            Evidence = new() { ["peak_ms2"] = peakMs2, ["limit_ms2"] = limitMs2, ["setra"] = Json.Word(setra), ["en1990"] = en1990, ["lock_in_risk"] = lockIn },
        };
    }

    private sealed class Episode
    {
        /// <summary>True at first, since an alert may be left from before a restart.</summary>
        public bool MayBeOpen { get; set; } = true;

        public SustainedMotion? Worst { get; set; }

        public double OnsetS { get; set; }

        public double LivelyS { get; set; }

        public double ToldS { get; set; }
    }
}
