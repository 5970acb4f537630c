using System.Text.Json;
using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Processing.Signals.Alignment;

namespace BridgeMonitor.Host.Configuration;

/// <summary>The commented settings file that <c>init</c> writes. An example has no space after its <c>#</c>, and works once that is deleted.</summary>
/// <param name="file">Where it will be saved. Its relative paths start there.</param>
internal sealed class StarterSettings(string file, string site, IReadOnlyList<string> paths, InputSettings input, RecordingSurvey survey)
{
    private const int MostChannelsListed = 48;

    /// <summary>Only a bridge with low modes is sampled more slowly than this, and low modes need longer windows.</summary>
    private const double SlowRateHz = 50;

    /// <summary>Beyond this much data, heavy overlap would make the first run slow and add nothing.</summary>
    private const double LongRecordS = 6 * 3600;

    private static readonly double[] RoundLengthsS = [1200, 900, 600, 300, 240, 180, 120, 90, 60, 45, 30, 20, 15, 10, 5, 2, 1];

    /// <summary>Aligning the loggers' clocks trims the ends of a stretch, so a window is kept a little shorter than one.</summary>
    public WindowSettings Window
    {
        get
        {
            var lengthS = survey.Ambient.Count == 0
                ? WantedLengthS
                : RoundLengthsS.FirstOrDefault(round => round <= Math.Min(WantedLengthS, 0.97 * survey.UsualStretchS), 1);
            return new() { Length = lengthS, Step = lengthS / (survey.AmbientS > LongRecordS ? 2 : 10) };
        }
    }

    /// <summary>True where the recordings, and not the bridge, set the window's length.</summary>
    public bool IsWindowShort => Window.Length < WantedLengthS;

    public string Text => $$"""
        # Settings for BridgeMonitor, written by `bridgemon init`. After a change, run `bridgemon check --config FILE`.
        # `bridgemon schema --markdown` describes every key. To use an example below, delete the # that begins its lines.

        # The bridge's name, on every trend and alert. Settle it before the first run: the data folder belongs to one name.
        site: {{Quoted(site)}}

        # Where the monitor keeps raw samples, trends and alerts. Relative paths start from this file.
        data: {{Quoted($"./{Path.GetFileNameWithoutExtension(file)}-data")}}

        # Files that are here now, or are copied here later, are each read once and never altered. Found so far:
        {{string.Join('\n', Findings().Select(line => $"#   {Escaped(line)}"))}}
        sources:
        {{string.Join('\n', paths.Select(path => $"  - {{ type: folder, path: {Quoted(FromFile(path))} }}"))}}
        #  - { type: mqtt, host: 127.0.0.1, port: 1883, topic: "sensors/#" }

        # Seconds of data in one analysis, and between two analyses. Aim at 1000 periods of the lowest mode.
        {{WindowNote}}window: { length: {{Window.Length}}, step: {{Window.Step}} }

        # What the files leave unsaid. Times that state no zone, such as a logger's, are otherwise taken as UTC.
        {{Input()}}

        # For a sensor that is mounted the other way round, has a calibration factor, or replaces another.
        #sensors:
        #  - { id: {{Quoted(survey.Channels.Find(summary => summary.Channel.IsFast)!.Channel.Id)}}, sign: -1, scale: 1.02 }

        # The healthy bridge is learned first. No change can be detected until then.
        #baseline: { days: 14 }

        # The built-in page. Left out, it is at this address, or on a free port if that is taken.
        #http: { listen: "127.0.0.1:8080" }

        # Without subscribers, alerts show only on the page and in `bridgemon alerts`.
        #alerts:
        #  subscribers:
        #    - { type: webhook, url: "https://example.org/alerts", format: slack }

        # For Grafana. InfluxDB 2 and 3 take bucket, org and token in place of database.
        #influxdb: { url: "http://127.0.0.1:8086", database: bridge }

        """.ReplaceLineEndings("\n");

    private string WindowNote =>
        IsWindowShort ? $"# The recordings run for only {survey.UsualStretchS:F0} s without a break. Lengthen the window once there are longer ones.\n" : "";

    private double WantedLengthS => new WindowSettings().Length * (survey.Ambient.Max(summary => summary.RateHz) < SlowRateHz ? 2 : 1);

    /// <summary>What the recordings hold, a line for each sensor or set of like channels.</summary>
    public IEnumerable<string> Findings()
    {
        var series = survey.Channels.Where(summary => summary is { RateHz: not null, Origin.IsEarthquake: false });
        foreach (var like in series.GroupBy(summary => (summary.Channel.Sensor, summary.Channel.Quantity, Rate: $"{summary.RateHz:G5}")).Take(MostChannelsListed))
        {
            var first = like.First();
            var ids = string.Join(", ", like.Take(MostChannelsListed).Select(summary => summary.Channel.Id)) + (like.Count() > MostChannelsListed ? ", ..." : "");
            var start = first.TimeQuality == TimeQuality.Absent && input.Start is null ? "with no date" : $"from {UtcTime.Format(Math.Floor(first.StartS))}";
            yield return $"{ids}: {(like.Key.Quantity == Quantity.Unknown ? "no unit" : Json.Word(like.Key.Quantity))} at {like.Key.Rate} Hz, {first.EndS - first.StartS:F0} s {start}";
        }
        if (survey.Earthquakes > 0)
        {
            var stations = survey.Channels.Select(summary => summary.Channel.Station).OfType<string>().Distinct();
            yield return $"{survey.Earthquakes} earthquake record(s) of station {string.Join(", ", stations)}, each analysed whole";
        }
    }

    private static string Quoted(string text) => $"\"{Escaped(text.Replace("\\", "\\\\").Replace("\"", "\\\""))}\"";

    /// <summary>A name from a user's file must not be able to start a line of its own.</summary>
    private static string Escaped(string text) => string.Concat(text.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? $"\\u{(int)c:x4}" : $"{c}"));

    private string FromFile(string path)
    {
        var relative = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(file))!, path);
        return relative.StartsWith("..") || Path.IsPathRooted(relative) ? Path.GetFullPath(path) : relative == "." ? relative : $"./{relative}";
    }

    /// <summary>What was given as flags, so that the daemon reads the files as <c>init</c> did.</summary>
    private string Input()
    {
        var given = JsonSerializer.SerializeToNode(input, Json.Options)!.AsObject();
        List<string> lines = [.. given.Select(key => $"  {key.Key}: {(key.Value!.GetValueKind() == JsonValueKind.String ? Quoted($"{key.Value}") : key.Value)}")];
        (string Key, string Value, bool Applies)[] examples =
        [
            ("time_zone", "Europe/Berlin", true),
            ("unit", "m/s2", survey.Ambient.Exists(summary => summary.Channel.Quantity == Quantity.Unknown)),
            ("start", "2026-03-01T04:00:00Z", survey.Ambient.Exists(summary => summary.TimeQuality == TimeQuality.Absent)),
        ];
        lines.AddRange(examples.Where(example => example.Applies && !given.ContainsKey(example.Key)).Select(example => $"#  {example.Key}: {example.Value}"));
        return $"{(given.Count == 0 ? "#" : "")}input:\n{string.Join('\n', lines)}";
    }
}
