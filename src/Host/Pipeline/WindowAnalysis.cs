using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Signals.Health;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>The stages that a window passes through, and their state: health, modes, tracks, parameters, and the verdict on change.</summary>
internal sealed class WindowAnalysis
{
    private const string HealthKey = "sensor-health";
    private const string GapsKey = "gaps";
    private const string TracksKey = "tracks";
    private const string EventTracksKey = "event-tracks";
    private readonly PipelineContext context;
    private readonly SensorHealth health;
    private readonly GapWatch gaps;
    private readonly ModalIdentifier identifier;
    private readonly ModeTracker tracker;
    private readonly ParameterStage? parameters;
    private readonly ChangeDetector detector;
    private readonly string setup;
    private ModeTrackerState? eventTracks;
    private bool hasAmbientTracks;

    /// <summary>Takes up the state in the store.</summary>
    public WindowAnalysis(PipelineContext context)
    {
        this.context = context;
        var (site, store) = (context.Settings, context.Store);
        var tracks = store.Load<ModeTrackerState>(TracksKey, ModeTrackerState.Version);
        hasAmbientTracks = tracks is not null;
        eventTracks = store.Load<ModeTrackerState>(EventTracksKey, ModeTrackerState.Version);
        health = new(site.Health, store.Load<SensorHealthState>(HealthKey, SensorHealthState.Version));
        gaps = new(site.Window, store.Load<GapWatch.State>(GapsKey, GapWatch.State.Version));
        identifier = new(site.Analysis);
        tracker = new(tracks);
        parameters = context.Model is { Parameters.Count: > 0 } model ? new(model, site.Model!) : null;
        detector = new(site.Baseline, ChangeDetector.Load(store));
        setup = AnalysisSetup.Fingerprint(site);
    }

    /// <param name="temperatures">The environment channels that are temperatures.</param>
    public WindowResult Analyse(Window whole, WindowPhase phase, IReadOnlyCollection<string> temperatures)
    {
        var result = new WindowResult();
        var shaking = phase == WindowPhase.Shaking;
        var isLive = whole is { Late: false, Data.File: null };
        var window = shaking ? whole : WithoutBadChannels(whole, result);
        result.Points.AddRange(isLive ? gaps.Observe(whole.Data) : []);
        result.Points.AddRange(WindowTrends.OfEnvironment(window, temperatures));
        result.Skipped = window.Data.Channels.Count == 0 ? "every channel is faulty; see the sensor-fault alerts" : null;
        if (result.Skipped is not null || Identify(window, result) is not { } identified)
        {
            return result;
        }

        var modes = context.Stages.Time("tracking", () => shaking ? NameShakenModes(window, identified) : Track(window, identified));
        var fit = shaking || parameters is null ? WindowParameters.None : context.Stages.Time("updating", () => parameters.Fit(window, modes));
        result.Points.AddRange(WindowTrends.OfModes(modes, window.EndS, shaking));
        result.Points.AddRange(WindowTrends.OfParameters(fit.Estimates, window.EndS));
        result.Latest = new(window.StartS, window.EndS, modes, identified, window.ShapesReliable, fit.Estimates, fit.Misfit) { Clocks = window.Clocks };
        if (!shaking)
        {
            var assessment = context.Stages.Time("detection", () => detector.Observe(new Observation(window.EndS, modes)
            {
                LengthS = window.EndS - window.StartS,
                ArrivalS = whole.Data.ArrivalS,
                IsLive = isLive,
                Environment = window.Environment,
                Temperatures = temperatures,
                Channels = [.. window.Data.Channels.Where(channel => channel.IsResponse).Select(channel => channel.Id)],
                ShapesReliable = window.ShapesReliable,
                Parameters = fit.Observed,
                Unsettled = phase == WindowPhase.Settling,
                Setup = setup,
            }));
            result.Points.AddRange(assessment.Points);
            result.Findings.AddRange(assessment.Findings);
            if (assessment.ClockSetBack)
            {
                health.SetBack(window.EndS);
                context.Warn($"The data's clock went back to {UtcTime.Format(Math.Round(window.EndS))}. The later dates before it are taken as wrong.");
            }
        }
        return result;
    }

    /// <summary>Starts a new baseline if an operator has asked for one.</summary>
    public void HonourBaselineRequest(double timeS)
    {
        var store = context.Store;
        store.Atomically(() =>
        {
            if (BaselineRequests.Take(store) is { } request)
            {
                context.Commit([], [.. detector.StartNew(request.Reason, request.By, timeS), .. health.Relearn(timeS)], () => Save(store));
            }
        });
    }

    public void Save(IStateStore store)
    {
        store.Save(HealthKey, SensorHealthState.Version, health.Save());
        store.Save(GapsKey, GapWatch.State.Version, gaps.Save());
        if (hasAmbientTracks)
        {
            store.Save(TracksKey, ModeTrackerState.Version, tracker.Save());
        }
        else if (eventTracks is not null)
        {
            store.Save(EventTracksKey, ModeTrackerState.Version, eventTracks);
        }
        detector.Save(store);
    }

    private Window WithoutBadChannels(Window window, WindowResult result)
    {
        var report = context.Stages.Time("health", () => health.Assess(window));
        result.Points.AddRange(report.Points);
        result.Findings.AddRange(report.Findings);
        return report.Window;
    }

    private ModalResult? Identify(Window window, WindowResult result) => context.Stages.Time("identification", () =>
    {
        try
        {
            return identifier.Identify(window.Data);
        }
        catch (InputException e)
        {
            result.Skipped = e.Message;
            return null;
        }
    });

    private IReadOnlyList<TrackedMode> Track(Window window, ModalResult identified)
    {
        hasAmbientTracks = true;
        return tracker.Update(window.EndS, identified.Modes, window.ShapesReliable);
    }

    // Shaking softens a bridge for a while. Its modes borrow their names from the ambient tracks, but must not drag those along.
    private IReadOnlyList<TrackedMode> NameShakenModes(Window window, ModalResult identified)
    {
        var borrowed = new ModeTracker(hasAmbientTracks ? Json.Read<ModeTrackerState>(Json.Write(tracker.Save())) : eventTracks);
        var modes = borrowed.Update(window.EndS, identified.Modes, window.ShapesReliable);
        eventTracks = borrowed.Save();
        return modes;
    }
}
