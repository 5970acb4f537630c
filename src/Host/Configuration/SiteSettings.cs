using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.MatrixMarket;
using BridgeMonitor.Acquisition.Sources;
using BridgeMonitor.Acquisition.Sources.Mqtt;
using BridgeMonitor.Alerts;
using BridgeMonitor.Core.Settings;
using BridgeMonitor.Host.Web;
using BridgeMonitor.Processing.Baselines;
using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Cables;
using BridgeMonitor.Processing.Loads.Comfort;
using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Modal;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Signals.Alignment;
using BridgeMonitor.Processing.Signals.Health;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using BridgeMonitor.Storage.Influx;
using BridgeMonitor.Storage.Upkeep;

namespace BridgeMonitor.Host.Configuration;

/// <summary>The whole settings file, in the order of the reference. Each section's class stands beside the code that uses it.</summary>
internal sealed record SiteSettings
{
    [Description("The bridge's name, on every topic, point and alert.")]
    [RegularExpression(@"^[^/+#\x00-\x1f]{1,100}$", ErrorMessage = "must be 1 to 100 characters without / + or #, since it is part of MQTT topics")]
    public required string Site { get; init; }

    [Description("The folder for the journal and the store.")]
    [SettingsPath]
    public string Data { get; init; } = "./data";

    [Description("Where samples come from. The daemon needs at least one.")]
    public IReadOnlyList<SourceSettings> Sources { get; init; } = [];

    [Description("What a file leaves unsaid.")]
    public InputSettings Input { get; init; } = new();

    [Description("How the data is cut up for analysis.")]
    public WindowSettings Window { get; init; } = new();

    [Description("How sensors are mounted, and which have been replaced. Sensors need no entry to be used.")]
    public IReadOnlyList<SensorSettings> Sensors { get; init; } = [];

    [Description("How far the sensors' time stamps are trusted.")]
    public ClockSettings Clock { get; init; } = new();

    [Description("When a sensor counts as faulty.")]
    public HealthSettings Health { get; init; } = new();

    [Description("How modes are identified. What is left out is chosen from the data.")]
    public AnalysisSettings Analysis { get; init; } = new();

    [Description("The structural model. It is optional, and adds loads and the location of damage.")]
    public ModelSettings? Model { get; init; }

    [Description("How the healthy bridge is learned, and how much evidence an alert needs.")]
    public BaselineSettings Baseline { get; init; } = new();

    [Description("How loads are estimated from the model. With this section, `check` refuses a model whose loads cannot be found.")]
    public LoadSettings? Loads { get; init; }

    [Description("Which way the channels point, and the crowd that loads are compared with.")]
    public FootbridgeSettings Footbridge { get; init; } = new();

    [Description("When the motion of the deck raises a comfort alert.")]
    public ComfortSettings Comfort { get; init; } = new();

    [Description("Cables whose frequencies are predicted, and whose tension is found from those measured.")]
    public IReadOnlyList<CableSettings> Cables { get; init; } = [];

    [Description("The earthquake trigger, and what is reported after an event.")]
    public EarthquakeSettings Earthquake { get; init; } = new();

    [Description("Who receives alerts, and what happens when nobody answers.")]
    public AlertSettings Alerts { get; init; } = new();

    [Description("The built-in page, the API and the metrics.")]
    public HttpSettings Http { get; init; } = new();

    [Description("An InfluxDB that also receives the trends and alerts.")]
    public InfluxSettings? Influxdb { get; init; }

    [Description("How long data is kept, and how much room it may take.")]
    public RetentionSettings Retention { get; init; } = new();

    internal AlignmentOptions Alignment => new() { Window = Window, Sensors = Sensors, Clock = Clock, Health = Health };

    /// <summary>The <c>alerts</c> section with the first MQTT source's broker as the default one.</summary>
    internal AlertSettings AlertsWithBroker => Alerts.WithDefaultBroker(Sources.OfType<MqttSourceSettings>().FirstOrDefault()?.Broker);

    /// <summary>Null where the settings give no model. A large one takes seconds, so keep the result.</summary>
    public StructuralModel? BuildModel() => Model?.Build(MatrixMarketFile.Read);
}
