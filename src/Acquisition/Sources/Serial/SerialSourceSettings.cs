using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Acquisition.Formats.Lines;
using BridgeMonitor.Acquisition.Formats.Serial;
using BridgeMonitor.Acquisition.Formats.WitMotion;
using BridgeMonitor.Core.Settings;
using KnownUnits = BridgeMonitor.Core.Units;

namespace BridgeMonitor.Acquisition.Sources.Serial;

internal enum SerialFormat
{
    Lines,
    Witmotion,
}

internal enum TimeUnit
{
    S,
    Ms,
    Us,
}

[SettingsType("serial")]
[Description("Reads a sensor on a serial port.")]
internal sealed record SerialSourceSettings : SourceSettings, ICheckedSettings
{
    [Description("The port, such as /dev/ttyUSB0. A name under /dev/serial/by-id stays the same after an unplug.")]
    [SettingsPath]
    public required string Port { get; init; }

    [Description("Bits per second, with 8 data bits, no parity and 1 stop bit.")]
    [Range(50, 12_000_000)]
    public int Baud { get; init; } = 115200;

    [Description("Lines of text, or WitMotion's binary frames.")]
    public SerialFormat Format { get; init; } = SerialFormat.Lines;

    [Description("The sensor's name, which starts each of its channel ids.")]
    public required string Sensor { get; init; }

    [Description("Samples per second. Without a time column, an error here is the same error in every frequency.")]
    [Range(StreamLimits.LowestRateHz, StreamLimits.HighestRateHz)]
    public required double Rate { get; init; }

    [Description("The columns in order. One named time is the device's clock, and any named _ is skipped. For WitMotion a fourth is its temperature.")]
    public IReadOnlyList<string> Channels { get; init; } = ["x", "y", "z"];

    [Description("The unit of the columns of a line, once multiplied by scale.")]
    public string? Unit { get; init; }

    [Description("Multiplies every column that is in unit; for raw counts, the size of one count.")]
    [Range(-1e9, 1e9)]
    public double Scale { get; init; } = 1;

    [Description("The units of columns that differ from the rest, by name, such as { air: degC }. Scale does not apply to them.")]
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    [Description("The unit of the time column, which is Unix time or a counter since the device started.")]
    public TimeUnit? TimeUnit { get; init; }

    [Description("Seconds without a byte after which the port is opened again, since an unplugged adapter can seem to stay open. At least ten samples are awaited.")]
    [Range(0.5, 86400)]
    public double Silence { get; init; } = 30;

    private bool HasTime => Format == SerialFormat.Lines && Channels.Contains(LineColumn.Time);

    private IEnumerable<string> Measured => Channels.Where(name => name is not (LineColumn.Time or LineColumn.Skipped));

    private double TickS => TimeUnit switch
    {
        Serial.TimeUnit.Ms => 1e-3,
        Serial.TimeUnit.Us => 1e-6,
        _ => 1,
    };

    public override ISource Create(SourceContext context) => new SerialSource(this, context);

    public SerialDecoder CreateDecoder(Action<string> warn)
    {
        ISerialFormat format = Format == SerialFormat.Lines ? new LinesFormat(Sensor, [.. Channels.Select(Column)]) : new WitMotionFormat(Sensor, Channels);
        return new(format, HasTime ? new DeviceTimeline(format.Channels, Rate, TickS, warn) : new CountedTimeline(format.Channels, Rate, warn));
    }

    public IEnumerable<SettingsProblem> Check()
    {
        if (!StreamLimits.IsName(Sensor))
        {
            yield return new("sensor", $"must be a name of 1 to {StreamLimits.NameLength} printable characters");
        }
        var named = Channels.Where(name => name != LineColumn.Skipped).ToList();
        if (!Measured.Any() || Channels.Count > StreamLimits.Channels || !named.All(StreamLimits.IsName) || named.Distinct().Count() < named.Count)
        {
            yield return new("channels", $"must hold 1 to {StreamLimits.Channels} names, all different");
        }
        if (HasTime != TimeUnit.HasValue)
        {
            yield return new("time_unit", HasTime ? "is required with a time column: s, ms or us" : "needs a column named time in the channels of format: lines");
        }
        foreach (var problem in Format == SerialFormat.Lines ? CheckUnits() : CheckWitMotion())
        {
            yield return problem;
        }
    }

    private IEnumerable<SettingsProblem> CheckUnits()
    {
        if (Unit is null ? !Measured.All(Units.ContainsKey) : !KnownUnits.TryParse(Unit, out _))
        {
            yield return new("unit", $"{(Unit is null ? "is required" : $"'{Unit}' is not a known unit")}; use one such as m/s2, g or mg");
        }
        if (Scale == 0)
        {
            yield return new("scale", "must not be 0");
        }
        foreach (var (name, unit) in Units.Where(entry => !Measured.Contains(entry.Key) || !KnownUnits.TryParse(entry.Value, out _)))
        {
            yield return new($"units.{name}", Measured.Contains(name) ? $"'{unit}' is not a known unit" : "is not one of the channels");
        }
    }

    private IEnumerable<SettingsProblem> CheckWitMotion()
    {
        if (Channels.Count is not (3 or 4) || Measured.Count() < Channels.Count)
        {
            yield return new("channels", "must name x, y and z, and may name the temperature as a fourth");
        }
        if (Unit is not (null or "g") || Scale != 1 || Units.Count > 0)
        {
            yield return new("format", "WitMotion frames have a fixed scale, so leave out unit, units and scale");
        }
    }

    private LineColumn Column(string name) => name switch
    {
        LineColumn.Time => new(name, null, TickS),
        LineColumn.Skipped => new(name, null),
        _ when Units.TryGetValue(name, out var own) => new(name, StreamLimits.CheckedUnit(own, name)),
        _ => new(name, StreamLimits.CheckedUnit(Unit, "unit"), Scale),
    };
}
