using System.Text.Json;
using BridgeMonitor.Processing.Signals;

namespace BridgeMonitor.Processing.Seismic;

internal enum WindowPhase
{
    Ambient,

    /// <summary>The window overlaps an event's record.</summary>
    Shaking,

    /// <summary>The window starts within the settling time after an event.</summary>
    Settling,
}

/// <param name="Comparisons">By event id, the whole list that its report should now hold.</param>
internal sealed record Aftermath(IReadOnlyList<Finding> Findings, IReadOnlyDictionary<string, IReadOnlyList<ModeComparison>> Comparisons);

/// <summary>
/// Remembers when the bridge shook, and compares its modes before and after. Shaking softens a sound bridge for a while,
/// so only a loss that outlasts the settling time is a stiffness change. Windows and events may come in any order, and twice.
/// </summary>
internal sealed class EarthquakeWatch(EarthquakeSettings settings, EarthquakeWatch.State? saved = null)
{
    private const double DayS = 86400;
    private const int MostShocks = 64;
    private const int MostRecordReadings = 160;
    private const int AmbientReadingsPerSpell = 24;
    private const int MostQuietSpells = 3;

    /// <summary>Across a longer time the weather changes too much, and the baseline, which corrects for it, is the judge.</summary>
    private const double AmbientReachS = 3 * DayS;

    private readonly List<Shock> shocks = [.. saved?.Shocks ?? []];
    private readonly List<Loss> losses = [.. saved?.Losses ?? []];
    private readonly WindowOrder order = (saved?.Order ?? new()) with { };
    private List<FrequencyReading> ambient = [.. saved?.Ambient ?? []];
    private List<FrequencyReading> records = [.. saved?.Records ?? []];

    /// <param name="Peak">The largest acceleration; null until the event has its report.</param>
    internal sealed record Shock(string Id, double StartS, double EndS, double? Peak, bool AlertOpen, IReadOnlyList<ModeComparison> Comparisons);

    /// <summary>An open stiffness change, with the readings that the bridge must return to.</summary>
    internal sealed record Loss(ReadingSource Source, string Since, double OnsetS, IReadOnlyList<string> Modes, IReadOnlyList<FrequencyReading> Before);

    internal sealed record State(
        IReadOnlyList<Shock> Shocks, IReadOnlyList<FrequencyReading> Ambient, IReadOnlyList<FrequencyReading> Records, IReadOnlyList<Loss> Losses)
    {
        public const int Version = 1;

        public WindowOrder? Order { get; init; }
    }

    public State Save() => new([.. shocks], [.. ambient], [.. records], [.. losses]) { Order = order with { } };

    /// <summary>Notes a triggered record. A second call with the same start corrects its end.</summary>
    public void NoteShaking(double startS, double endS)
    {
        var id = EventName.Of(startS);
        var known = shocks.Find(shock => shock.Id == id);
        Remember(known is null ? new(id, startS, endS, null, true, []) : known with { EndS = endS, AlertOpen = true });
    }

    public WindowPhase PhaseOf(double startS, double endS)
    {
        if (shocks.Exists(shock => startS < shock.EndS && endS > shock.StartS))
        {
            return WindowPhase.Shaking;
        }
        return IsSettled(startS) ? WindowPhase.Ambient : WindowPhase.Settling;
    }

    /// <summary>Ends the alerts of events whose settling time is over.</summary>
    public IReadOnlyList<Finding> Expire(double nowS)
    {
        // An event still waiting for its report gets a day more, or the report would raise a second alert.
        double EndOf(Shock shock) => shock.EndS + settings.SettlingTime + (shock.Peak is null ? DayS : 0);
        var over = shocks.FindAll(shock => shock.AlertOpen && nowS >= EndOf(shock));
        over.ForEach(shock => Remember(shock with { AlertOpen = false }));
        return [.. over.Select(shock => Finding.Over(EventName.Cause(shock.Id), AlertKind.Earthquake, EndOf(shock)))];
    }

    public Aftermath ObserveWindow(Window window, IReadOnlyList<TrackedMode> modes)
    {
        List<Finding> findings = [.. Expire(window.EndS)];
        if (order.Place(window.EndS, window.EndS - window.StartS, window.Data.ArrivalS, window is { Late: false, Data.File: null }) == WindowPlace.SetBack)
        {
            // Misdated readings would pass for the present for as long as their date lies ahead.
            ambient.RemoveAll(other => other.TimeS > window.EndS);
            records.RemoveAll(other => other.TimeS > window.EndS);
        }
        var changed = new Dictionary<string, IReadOnlyList<ModeComparison>>();
        if (PhaseOf(window.StartS, window.EndS) == WindowPhase.Shaking || FrequencyReadings.Of(window, modes) is not { } reading)
        {
            return new(findings, changed);
        }
        KeepAmbient(reading);
        var spell = SpellOf(reading.TimeS);
        var after = ambient.FindAll(other => SpellOf(other.TimeS) == spell);
        if (after.Count == 0 || after[^1].TimeS != reading.TimeS || LastShockBefore(reading.TimeS) is not { } last)
        {
            return new(findings, changed);
        }
        var recent = reading.TimeS <= last.EndS + settings.SettlingTime + AmbientReachS;
        var before = ambient.Where(other => recent && other.TimeS <= last.StartS && IsSettled(other.TimeS)).TakeLast(AmbientReadingsPerSpell).ToList();
        if (before.Count > 0 && Blamed(before[^1].TimeS, reading.TimeS) is { } blamed && before[^1].TimeS >= blamed.StartS - AmbientReachS)
        {
            var comparisons = ModeComparison.Between(before, after, blamed.Id, spell.Settled, settings.LastingChangePercent);
            Open(comparisons, before, blamed);
            if (comparisons.Count > 0)
            {
                // Of the settling time the deepest softening is kept, and of the time after it the latest word.
                changed[blamed.Id] = [.. blamed.Comparisons.Concat(comparisons).GroupBy(one => (one.Source, one.Mode, one.Settled))
                    .Select(same => same.Key.Settled ? same.Last() : same.MinBy(one => one.ChangePercent)!)];
                Remember(blamed with { Comparisons = changed[blamed.Id] });
            }
        }
        findings.AddRange(spell.Settled ? Review(after, window.EndS) : []);
        return new(findings, changed);
    }

    public Aftermath ObserveEvent(EventReport report)
    {
        List<Finding> findings = [.. Expire(report.StartS)];
        List<FrequencyReading> after = [.. FrequencyReadings.Of(report)];
        var settled = IsSettled(report.StartS);
        List<ModeComparison> comparisons = [];
        if (LastShockBefore(report.StartS) is { } last)
        {
            var before = records.FindAll(reading => reading.TimeS < last.StartS && IsSettled(reading.TimeS));
            if (before.Count > 0 && Blamed(before[^1].TimeS, report.StartS) is { } blamed)
            {
                comparisons = ModeComparison.Between(before, after, blamed.Id, settled, settings.LastingChangePercent);
                // A record collected late says nothing about the bridge as it stands now.
                if (settled && after.Count > 0 && records[^1].TimeS <= report.StartS)
                {
                    Open(comparisons, before, blamed);
                    findings.AddRange(Review(after, report.EndS));
                }
            }
        }
        records = [.. records.Where(reading => reading.TimeS != report.StartS).Concat(after).OrderBy(reading => reading.TimeS).TakeLast(MostRecordReadings)];
        var peak = report.PeakGroundAcceleration ?? report.PeakStructureAcceleration ?? 0;
        Remember(new(report.Id, report.StartS, report.EndS, peak, true, comparisons));
        return new(findings, new Dictionary<string, IReadOnlyList<ModeComparison>> { [report.Id] = comparisons });
    }

    private bool IsSettled(double timeS) => !shocks.Exists(shock => timeS >= shock.EndS && timeS < shock.EndS + settings.SettlingTime);

    private Shock? LastShockBefore(double timeS) => shocks.FindLast(shock => shock.EndS <= timeS);

    /// <summary>The strongest event between two times.</summary>
    private Shock? Blamed(double fromS, double toS) => shocks.Where(shock => shock.StartS >= fromS && shock.EndS <= toS).MaxBy(shock => shock.Peak ?? 0);

    /// <summary>Readings share a spell when neither an event nor the end of a settling time lies between them.</summary>
    private (string? Shock, bool Settled) SpellOf(double timeS) => (LastShockBefore(timeS)?.Id, IsSettled(timeS));

    private void Remember(Shock shock)
    {
        shocks.RemoveAll(known => known.Id == shock.Id);
        shocks.Insert(shocks.FindLastIndex(known => known.StartS <= shock.StartS) + 1, shock);
        if (shocks.Count > MostShocks && shocks.FindIndex(known => !known.AlertOpen) is >= 0 and var oldest)
        {
            shocks.RemoveAt(oldest);
        }
    }

    /// <summary>Keeps the last day of the newest quiet spells and of the present one, thinned so that the state stays small.</summary>
    private void KeepAmbient(FrequencyReading reading)
    {
        var spells = ambient.Where(other => other.TimeS != reading.TimeS).Append(reading).OrderBy(other => other.TimeS)
            .GroupBy(other => SpellOf(other.TimeS)).ToList();
        ambient = [.. spells.Where(spell => spell.Key.Settled || spell == spells[^1]).TakeLast(MostQuietSpells).SelectMany(spell =>
        {
            var fromS = spell.Last().TimeS - DayS;
            return FrequencyReadings.Thinned(
                spell.Where((other, i) => other.TimeS >= fromS || spell.Count() - i <= AmbientReadingsPerSpell / 2), AmbientReadingsPerSpell);
        })];
    }

    private void Open(List<ModeComparison> comparisons, List<FrequencyReading> before, Shock blamed)
    {
        var lost = comparisons.FindAll(comparison => comparison.Lasting);
        if (lost.Count > 0 && !losses.Exists(loss => loss.Source == lost[0].Source))
        {
            losses.Add(new(lost[0].Source, blamed.Id, blamed.StartS, [.. lost.Select(comparison => comparison.Mode)], before));
        }
    }

    /// <summary>Holds settled readings against the open loss of their source, if there is one.</summary>
    private List<Finding> Review(List<FrequencyReading> after, double timeS)
    {
        if (losses.Find(open => open.Source == after[0].Source) is not { } loss || timeS <= loss.OnsetS)
        {
            return [];
        }
        var cause = $"stiffness-change/earthquake/{Json.Word(loss.Source)}";
        var compared = ModeComparison.Between(loss.Before, after, loss.Since, true, settings.LastingChangePercent).FindAll(now => loss.Modes.Contains(now.Mode));
        if (compared.Where(now => !now.HasRecovered(settings.LastingChangePercent)).MinBy(now => now.ChangePercent) is { } worst)
        {
            var message = $"The frequency of mode {worst.Mode} is {-worst.ChangePercent:0.0}% lower than before the earthquake of {UtcTime.Format(Math.Floor(loss.OnsetS))} "
                + $"({worst.AfterHz:0.000} Hz against {worst.BeforeHz:0.000} Hz), at comparable amplitude and after the settling time.";
            return
            [
                new(cause, AlertKind.StiffnessChange, AlertSeverity.Critical, timeS, message)
                {
                    OnsetS = loss.OnsetS,
                    Parameter = worst.Mode,
                    ChangePercent = worst.ChangePercent,
                    ChangeStdPercent = worst.ChangeStdPercent,
                    Evidence = new() { ["event"] = loss.Since, ["comparisons"] = JsonSerializer.SerializeToNode(compared, Json.Options) },
                },
            ];
        }
        if (compared.Count < loss.Modes.Count)
        {
            return [];
        }
        losses.Remove(loss);
        return [Finding.Over(cause, AlertKind.StiffnessChange, timeS)];
    }
}
