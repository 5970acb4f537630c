using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Processing.Baselines.Decision;
using BridgeMonitor.Processing.Baselines.Learning;
using BridgeMonitor.Processing.Signals;

namespace BridgeMonitor.Processing.Baselines;

/// <summary>
/// Learns how the healthy bridge follows the weather, then weighs each window against that. Only the frequencies can raise a
/// <c>stiffness-change</c>, since no fault of a sensor's place or scale moves them; the parameters say where the change is.
/// </summary>
internal sealed class ChangeDetector
{
    /// <summary>Windows closer than this share of their length hold mostly the same data.</summary>
    private const double LeastSpacing = 0.9;
    private const int MostSamplesByDays = 10_000;
    private const int MostBaselinesListed = 30;
    private const double DayS = 86400;
    private const double LongOutageS = 4 * DayS;

    private readonly BaselineSettings settings;
    private readonly Dictionary<string, Baseline?> fitted = [];
    private DetectorState state;
    private Evidence? evidence;

    public ChangeDetector(BaselineSettings settings, DetectorState? saved = null)
    {
        this.settings = settings;
        state = saved ?? new DetectorState();
        state.Register ??= new BaselineRegister([new BaselineRecord(1, "The first baseline.", null)], LearningStatus());
    }

    public BaselineStatus Status => Register.Status;

    public BaselineRegister Register => state.Register!;

    private bool IsLearning => state.Founding == 0;

    public static DetectorState? Load(IStateStore store) => DetectorState.Load(store);

    public void Save(IStateStore store) => state.Save(store);

    /// <summary>Forgets the baseline and learns the bridge as it is from now on. Gives the findings that end the detector's alerts.</summary>
    public IReadOnlyList<Finding> StartNew(string reason, string? by, double timeS)
    {
        var over = Finding.Over(ChangeAlarm.Cause, AlertKind.StiffnessChange, timeS) with { Message = $"A new baseline was started: {reason}" };
        return [over, .. Restart(reason, by, timeS)];
    }

    /// <summary>A window that comes late is not judged, but one that shows the later dates to be wrong is.</summary>
    public Assessment Observe(Observation observation)
    {
        var lastS = state.Order.LastS;
        var place = state.Order.Place(observation.TimeS, observation.LengthS, observation.ArrivalS, observation.IsLive);
        if (place == WindowPlace.Past)
        {
            state.Register = Register with { Status = StatusWording.PassingOver(Status, state.Order) };
            return new Assessment([], []);
        }
        var elapsedS = AdvanceClock(observation, lastS);
        var findings = new List<Finding>();
        if (state.Setup is not null && state.Setup != observation.Setup)
        {
            // An open stiffness alert stays open: editing the settings repairs nothing.
            findings.AddRange(Restart("The model or the analysis settings changed.", null, observation.TimeS));
        }
        state.Setup = observation.Setup;
        if (Register.Baselines[^1].FrequenciesHz is { } baselineHz)
        {
            observation = state.Strays.Reclaim(observation, state.Shapes, baselineHz);
        }
        var sample = ToSample(observation);
        var counts = !observation.Unsettled && IsSpaced(observation);
        state.LastSampleS = counts ? observation.TimeS : state.LastSampleS;
        var points = new List<TrendPoint>();
        if (!IsLearning)
        {
            Monitor(observation, sample, counts, findings, points);
        }
        else if (!observation.Unsettled)
        {
            Learn(observation, sample, counts, elapsedS);
        }
        points.Add(ChangeTrends.Of(Status, observation.TimeS));
        return new Assessment(findings, points) { ClockSetBack = place == WindowPlace.SetBack };
    }

    private List<Finding> Restart(string reason, string? by, double timeS)
    {
        List<Finding> over =
        [
            Finding.Over(OutsideAlarm.Cause, AlertKind.OutsideBaseline, timeS),
            .. state.Shapes.Faulty.Select(channel => Finding.Over(ShapeWatch.Cause(channel), AlertKind.SensorFault, timeS)),
        ];
        Amend(record => record with { Ended = UtcTime.ToDate(timeS) });
        var records = Register.Baselines;
        // A late card must not found the new baseline, unless the operator starts it because only such data is coming.
        state = state.Order.Behind is null ? new() { Order = state.Order, Lags = state.Lags, StepS = state.StepS } : new() { StepS = state.StepS };
        state.Register = new BaselineRegister([.. records.TakeLast(MostBaselinesListed - 1), new(records[^1].Number + 1, reason, by)], LearningStatus());
        fitted.Clear();
        evidence = null;
        return over;
    }

    /// <summary>Gives the time since the last window, without any gap.</summary>
    private double AdvanceClock(Observation observation, double? lastS)
    {
        var elapsedS = observation.TimeS - lastS ?? 0;
        if (elapsedS < 0)
        {
            state.ShiftClock(elapsedS - Math.Max(state.StepS, observation.LengthS));
            return state.StepS;
        }
        if (elapsedS > 0)
        {
            state.ResumedS = elapsedS > Math.Max(LongOutageS, 4 * state.StepS) ? observation.TimeS : state.ResumedS;
            elapsedS = Math.Min(elapsedS, state.StepS > 0 ? 4 * state.StepS : DayS);
            state.StepS = state.StepS > 0 ? state.StepS + (elapsedS - state.StepS) / 8 : elapsedS;
        }
        return elapsedS;
    }

    private bool IsSpaced(Observation observation)
    {
        var spacingS = Math.Max(LeastSpacing * observation.LengthS, settings.Windows is null ? settings.Days * DayS / MostSamplesByDays : 0);
        return state.LastSampleS is not { } lastS || observation.TimeS - lastS >= spacingS;
    }

    private Sample ToSample(Observation observation)
    {
        var lacking = !IsLearning && state.Shapes.LacksChannel(observation.Channels);
        var modes = new Dictionary<string, float>();
        foreach (var (name, mode) in observation.Modes)
        {
            if (double.IsFinite(mode.FrequencyHz) && mode.FrequencyHz > 0 && (!lacking || state.Shapes.CanSee(name, observation.Channels)))
            {
                modes[name] = Sample.Level(mode.FrequencyHz);
            }
        }
        // Parameters are fitted to the shapes too, so they move with any fault of a sensor.
        var trusted = !lacking && state.Shapes.Faulty.Count == 0 && observation.Parameters.Count > 0;
        var parameters = !trusted ? Sample.None : observation.Parameters
            .Where(parameter => parameter.Estimate is { Identifiable: true, Value: > 0 and < double.PositiveInfinity })
            .ToDictionary(parameter => parameter.Name, parameter => Sample.Level(parameter.Estimate.Value!.Value));
        return new Sample(observation.TimeS, modes, parameters, state.Lags.Advance(observation, state.StepS)) { Degraded = lacking };
    }

    private void Learn(Observation observation, Sample sample, bool counts, double elapsedS)
    {
        state.WindowsLearned++;
        state.LearnedS += elapsedS;
        if (counts && sample.Modes.Count > 0)
        {
            state.Learned.Add(sample);
            state.Signatures.Observe(observation.Parameters, learning: true);
            state.Shapes.Learn(observation.ShapesReliable ? observation.Modes : []);
        }
        var samples = state.Learned.Samples;
        Amend(record => record with { Started = record.Started ?? UtcTime.ToDate(sample.TimeS), Windows = samples.Count });
        var enough = settings.Windows is { } windows ? state.WindowsLearned >= windows : state.LearnedS >= settings.Days * DayS;
        if (!enough || samples.Count < BaselineSettings.FewestWindows || Baseline.Frequent(samples.Select(one => one.Modes), samples.Count) is not [_, ..] modes)
        {
            state.Register = Register with { Status = LearningStatus() };
            return;
        }
        state.Founding = samples.Count;
        state.WeatherChannels = [.. samples.SelectMany(one => one.Weather.Keys).CountBy(id => id).Where(id => 2 * id.Value > samples.Count).Select(id => id.Key).Order()];
        state.Shapes.Keep(modes);
        state.Growth.TriedS = sample.TimeS;
        Amend(record => record with { Ready = UtcTime.ToDate(sample.TimeS) });
        Publish(CurrentEvidence(sample.TimeS)?.Baseline);
    }

    private void Monitor(Observation observation, Sample sample, bool counts, List<Finding> findings, List<TrendPoint> points)
    {
        if (CurrentEvidence(sample.TimeS) is not { } current)
        {
            Publish(null);
            return;
        }
        var conditions = current.Baseline.Weather.Of(sample);
        points.AddRange(ChangeTrends.Of(current.Baseline, sample, conditions));
        if (counts)
        {
            state.Recent.Add(sample);
            state.Signatures.Observe(observation.Parameters, learning: false);
            current.ForgetBefore(Math.Max(state.Recent.First, state.Change.EvidenceFrom));
            var outside = conditions is null ? null : state.Outside.Judge(sample.TimeS, current.Baseline.WhyOutside(conditions));
            var change = current.Add(state.Recent.Total - 1, sample) ? state.Change.Judge(current, state.Signatures, settings) : null;
            findings.AddRange(new[] { outside, change }.OfType<Finding>());
            var changed = state.Change.Open is not null || state.Change.Strength >= 1;
            findings.AddRange(state.Shapes.Judge(sample.TimeS, observation.ShapesReliable ? observation.Modes : [], changed));
            Grow(current, changed);
        }
        Publish(current.Baseline);
    }

    private void Grow(Evidence current, bool changed)
    {
        if (changed)
        {
            state.Growth.NextSerial = state.Recent.Total;
            return;
        }
        var added = state.Growth.Choose(state.Recent, current, state.Learned.Samples, state.Founding);
        if (added.Count > 0 && state.Learned.Total + added.Count <= DetectorState.MostLearned)
        {
            added.ForEach(state.Learned.Add);
            fitted.Clear();
        }
    }

    // The baseline is fitted for the environment channels that work now, so one that dies leaves the others or the modes themselves.
    private Evidence? CurrentEvidence(double timeS)
    {
        // After a long outage the season may have changed, which the modes alone would take for damage. The thermometer is worth waiting for.
        var patient = timeS - state.ResumedS < ThermalLags.LongestWarmUpS;
        var baseline = Fitted([.. state.WeatherChannels.Intersect(state.Lags.Alive(timeS, state.StepS, patient))]) ?? Fitted([]);
        if (baseline != evidence?.Baseline)
        {
            evidence = baseline is null ? null : new Evidence(baseline, state.Signatures, settings.FalseAlarmsPerYear);
            for (var serial = Math.Max(state.Recent.First, state.Change.EvidenceFrom); serial < state.Recent.Total; serial++)
            {
                evidence?.Add(serial, state.Recent.Samples[(int)(serial - state.Recent.First)]);
            }
            Amend(record => baseline is null ? record : record.Describing(baseline) with { Windows = state.Learned.Samples.Count });
        }
        return evidence;
    }

    private Baseline? Fitted(List<string> channels)
    {
        var key = string.Join('\n', channels);
        if (!fitted.TryGetValue(key, out var baseline))
        {
            var isTemperature = channels.ToDictionary(id => id, id => state.Lags.Channels[id].IsTemperature);
            fitted[key] = baseline = Baseline.Fit(state.Learned.Samples, state.Founding, isTemperature, settings.TemperatureMargin);
        }
        return baseline;
    }

    private void Amend(Func<BaselineRecord, BaselineRecord> change) =>
        state.Register = Register with { Baselines = [.. Register.Baselines.SkipLast(1), change(Register.Baselines[^1])] };

    private void Publish(Baseline? baseline) => state.Register = Register with { Status = StatusWording.Monitoring(state, baseline) };

    private BaselineStatus LearningStatus() => StatusWording.Learning(state, settings);
}
