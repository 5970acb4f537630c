using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using BridgeMonitor.Processing.Seismic.Estimation;
using BridgeMonitor.Processing.Seismic.Measures;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>What the bridge felt in one event. It is stored and printed as JSON, in SI units, with times in seconds from the record's start.</summary>
internal sealed record EventReport
{
    public const int CurrentVersion = 1;

    /// <summary>A typical amplification from the ground to a deck, for sites with no ground channel.</summary>
    private const double DeckAmplification = 2.5;

    public int Version { get; init; } = CurrentVersion;

    public required string Id { get; init; }

    public required DateTime Start { get; init; }

    public bool StartApproximate { get; init; }

    public required double DurationS { get; init; }

    public required double SampleRateHz { get; init; }

    public string? Station { get; init; }

    /// <summary>The file's name; null for a triggered record.</summary>
    public string? Source { get; init; }

    /// <summary>False where only ground channels hold data.</summary>
    public bool RecordedStructure { get; init; }

    public double? PeakGroundAcceleration { get; init; }

    public double? PeakStructureAcceleration { get; init; }

    /// <summary>That of the strongest ground channel, in m/s.</summary>
    public double? AriasIntensity { get; init; }

    public IReadOnlyList<ChannelIntensity> Channels { get; init; } = [];

    public IReadOnlyList<Drift> Drifts { get; init; } = [];

    public IReadOnlyList<ModeHistory> Modes { get; init; } = [];

    public IReadOnlyList<SupportCorrelation> SupportCorrelations { get; init; } = [];

    /// <summary>Modes before against after. Ambient windows add to it in the days that follow.</summary>
    public IReadOnlyList<ModeComparison> Comparisons { get; init; } = [];

    /// <summary>What could not be analysed, and why.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Why the analysis failed as a whole, which leaves only the raw record.</summary>
    public string? Problem { get; init; }

    /// <summary>Null where the settings hold no model.</summary>
    public ModelReport? Model { get; init; }

    /// <summary>True while the daemon has yet to fit the model.</summary>
    public bool AwaitsModel { get; init; }

    public ResponseSpectra? Spectra { get; init; }

    [JsonIgnore]
    public double StartS => UtcTime.ToSeconds(Start);

    [JsonIgnore]
    public double EndS => StartS + DurationS;

    /// <summary>The start, to the second.</summary>
    public string When() => $"{UtcTime.Format(Math.Floor(StartS))}{(StartApproximate ? " (approximate)" : "")}";

    /// <summary>One or two sentences for an operator.</summary>
    public string Summary()
    {
        if (Problem is not null)
        {
            return $"Earthquake: its record is kept, but could not be analysed. {Problem}";
        }
        var peaks = new[] { (Peak: PeakGroundAcceleration, Place: "on the ground"), (Peak: PeakStructureAcceleration, Place: "on the structure") }
            .Where(peak => peak.Peak.HasValue)
            .Select(peak => $"{peak.Peak / Units.StandardGravity:0.000} g {peak.Place}")
            .DefaultIfEmpty("no usable acceleration channel");
        var softened = Modes.Where(mode => mode.Softened).Select(mode =>
            $" The {mode.Name} mode fell {-mode.Softening!.Value:0}% to {mode.During!.FrequencyHz:0.00} Hz in the shaking, which alone is no sign of damage.");
        return $"Earthquake: {string.Join(", ", peaks)}.{(RecordedStructure ? "" : " The structure was not recorded.")}{string.Concat(softened)}";
    }

    /// <summary>The notes, with the model's, and why it gave no estimate.</summary>
    public IEnumerable<string> AllNotes() => Notes.Concat(Model?.Notes ?? [])
        .Append(Model?.Problem is { } problem ? $"The model gave no estimate: {problem}." : null)
        .Append(AwaitsModel ? "The model has yet to be fitted to this event." : null)
        .OfType<string>();

    /// <summary>Raises the event's alert, or brings the one that the trigger raised up to date.</summary>
    public Finding ToFinding(EarthquakeSettings settings)
    {
        var critical = (PeakGroundAcceleration ?? PeakStructureAcceleration / DeckAmplification) >= settings.CriticalAcceleration;
        return new(EventName.Cause(Id), AlertKind.Earthquake, critical ? AlertSeverity.Critical : AlertSeverity.Warning, EndS, Summary())
        {
            Announce = true,
            OnsetS = StartS + (Channels.Count > 0 ? Channels.MaxBy(channel => channel.AriasIntensity)!.StrongFromS : 0),
            Evidence = new JsonObject
            {
                ["event"] = Id,
                ["peak_ground_acceleration"] = PeakGroundAcceleration,
                ["peak_structure_acceleration"] = PeakStructureAcceleration,
                ["arias_intensity"] = AriasIntensity,
            },
        };
    }

    public IReadOnlyList<TrendPoint> Points() =>
    [
        TrendPoint.Of(
            "event",
            StartS,
            ("peak_ground_acceleration", PeakGroundAcceleration),
            ("peak_structure_acceleration", PeakStructureAcceleration),
            ("arias_intensity", AriasIntensity),
            ("duration_s", DurationS)),
        .. Modes.Where(mode => mode.During is not null).Select(mode => TrendPoint.Of(
            "event_mode",
            StartS,
            ("frequency_hz", mode.During!.FrequencyHz),
            ("frequency_std_hz", mode.During.FrequencyStdHz),
            ("damping_ratio", mode.During.DampingRatio),
            ("weak_frequency_hz", mode.WeakFrequencyHz)).Tagged("mode", mode.Name)),
        .. Drifts.Select(drift => TrendPoint.Of("event_drift", StartS, ("peak_m", drift.PeakM), ("ratio", drift.Ratio)).Tagged("drift", drift.Name)),
    ];

    public IEnumerable<TrendPoint> ParameterPoints() =>
        from parameter in Model?.Parameters.AsEnumerable() ?? []
        where parameter.Value.Identifiable
        select TrendPoint.Of("event_parameter", StartS, ("value", parameter.Value.Value), ("std", parameter.Value.Std)).Tagged("parameter", parameter.Key);
}
