using System.CommandLine;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Host.Commands;

internal sealed class SimulateCommand : CliCommand
{
    private const double HourS = 3600;
    private const double MostSamples = 2e7;
    private const double MostPierSamples = 2e6;
    private readonly Option<string> config = new("--config") { Description = "Settings with a model. Left out, a built-in bridge of two spans.", HelpName = "FILE" };
    private readonly Option<string> target = new("--out") { Description = "The table, or with --hours the folder. Left out, simulated.csv or simulated.", HelpName = "PATH" };
    private readonly Option<string> start = new("--start") { Description = "The time of the first sample.", HelpName = "TIME", DefaultValueFactory = _ => "2026-01-01T00:00:00Z" };
    private readonly Option<string[]> set = new("--set") { Description = "A parameter's true value, where it is not its start. Can be repeated.", HelpName = "NAME=VALUE" };
    private readonly Option<string[]> loss = new("--loss") { Description = "A loss in a parameter, such as k_middle=15. Can be repeated.", HelpName = "NAME=PERCENT" };
    private readonly WalkerOptions walkers;
    private readonly NumberOption duration, hours, rate, seed, noise, temperature, traffic, lossAt;

    public SimulateCommand()
        : base("simulate", "Write simulated recordings of a model.", "bridgemon simulate --hours 200 --temperature-swing 12 --loss k_middle=15 --loss-at 160 --out inbox")
    {
        foreach (var option in (Option[])[config, target, start, set, loss])
        {
            Add(option);
        }
        lossAt = new(this, "--loss-at", "HOURS", "When the loss happens, from the start. Left out, it is there throughout.", 0, 1e6);
        duration = new(this, "--duration", "S", "The length of each table. Left out, 600.", 1, 1e6);
        hours = new(this, "--hours", "N", "Write one table each hour, for this many hours.", 1, 1e5, whole: true);
        rate = new(this, "--rate", "HZ", "Samples per second. Left out, enough for the first ten modes.", 1, 1e4);
        seed = new(this, "--seed", "N", "The same seed gives the same samples. Left out, 1.", 0, int.MaxValue, whole: true);
        noise = new(this, "--noise", "PERCENT", "Sensor noise over each sensor's RMS. Left out, 2.", 0, 1000);
        temperature = new(this, "--temperature-swing", "DEGREES", "From a day's coldest to its warmest. Adds the column air; stiffness falls 0.3% a degree.", 0, 80);
        traffic = new(this, "--traffic-swing", "FACTOR", "The loads at noon over those at midnight.", 1, 1000);
        walkers = new(this);
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = SettingsFile.LoadOrDefault(arguments.GetValue(config));
        var model = arguments.GetValue(config) is { } path
            ? site.BuildModel() ?? throw new InputException(path, "has no `model` to simulate; leave out --config for the built-in bridge")
            : BuiltInBridge.Settings.Build();
        var pierInput = site.Model is PierSettings pier ? PierSimulator.InputOf(pier) : null;
        var scenario = ReadScenario(arguments, model, pierInput is not null);
        scenario = walkers.AddTo(scenario, arguments, site, model, rateIsGiven: arguments.GetValue(rate) is not null);
        var (durationS, hourCount) = (arguments.GetValue(duration) ?? 600, (int?)arguments.GetValue(hours));
        var mostS = Math.Min(hourCount is null ? double.MaxValue : HourS, (pierInput is null ? MostSamples : MostPierSamples) / scenario.RateHz);
        if (durationS > mostS)
        {
            throw new InputException($"--duration: a table can last at most {mostS:F0} s here");
        }

        var campaign = new Campaign(model, scenario, pierInput);
        var destination = arguments.GetValue(target) ?? (hourCount is null ? "simulated.csv" : "simulated");
        if (hourCount is not null)
        {
            Directory.CreateDirectory(File.Exists(destination) || destination == "" ? throw new InputException("--out: with --hours it must name a folder") : destination);
        }
        var files = Enumerable.Range(0, hourCount ?? 1).Select(hour => Write(
            hourCount is null ? destination : Path.Combine(destination, $"simulated-{UtcTime.ToDate(scenario.StartS + hour * HourS):yyyyMMdd'T'HHmmss'Z'}.csv"),
            campaign.Record(hour * HourS, durationS))).ToList();

        output.Line($"Wrote {(files.Count == 1 ? "1 table" : $"{files.Count} tables")} of simulated data to {destination}: {durationS} s at {scenario.RateHz} Hz, seed {scenario.Seed}.");
        var truth = model.Parameters.Zip(scenario.Values!).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        output.Document(new { Simulated = true, Files = files, SampleRateHz = scenario.RateHz, DurationS = durationS, scenario.Seed, Parameters = truth });
        return Task.CompletedTask;
    }

    private Scenario ReadScenario(ParseResult arguments, StructuralModel model, bool isPier)
    {
        var values = model.StartValues();
        foreach (var (index, value) in Assignments(arguments, set, model, (p, value) => value >= p.Min && value <= p.Max, "a value within the parameter's bounds"))
        {
            values[index] = value;
        }
        return new()
        {
            RateHz = arguments.GetValue(rate) ?? (isPier ? 200 : Campaign.RateFor(model)),
            Seed = (int)(arguments.GetValue(seed) ?? 1),
            StartS = ReadStart(arguments.GetRequiredValue(start)),
            Values = values,
            NoiseRatio = (arguments.GetValue(noise) ?? 2) / 100,
            TemperatureSwingC = arguments.GetValue(temperature) ?? 0,
            TrafficSwing = arguments.GetValue(traffic) ?? 1,
            Losses = Assignments(arguments, loss, model, (_, percent) => percent is >= -1000 and <= 99, "a percentage up to 99; negative for a gain")
                .ToDictionary(entry => entry.Key, entry => entry.Value / 100),
            LossAtS = (arguments.GetValue(lossAt) ?? 0) * HourS,
        };
    }

    private static double ReadStart(string text)
    {
        try
        {
            return UtcTime.ToSeconds(SettingsScalars.Date(text));
        }
        catch (FormatException e)
        {
            throw new InputException($"--start: {e.Message}");
        }
    }

    private static Dictionary<int, double> Assignments(
        ParseResult arguments, Option<string[]> option, StructuralModel model, Func<ModelParameter, double, bool> allowed, string expected)
    {
        var assignments = new Dictionary<int, double>();
        foreach (var text in arguments.GetValue(option) ?? [])
        {
            if (text.Split('=') is not [var name, var number] || !double.TryParse(number.TrimEnd('%'), System.Globalization.NumberStyles.Float, null, out var value)
                || !allowed(model.Parameters[model.IndexOf(name)], value) || !assignments.TryAdd(model.IndexOf(name), value))
            {
                throw new InputException($"{option.Name}: '{text}' is not {option.HelpName}, once for each name, with {expected}");
            }
        }
        return assignments;
    }

    // The first block is made before the file, so a model that cannot be simulated overwrites nothing.
    private static string Write(string path, IEnumerable<SampleBlock> blocks)
    {
        using var next = blocks.GetEnumerator();
        next.MoveNext();
        using var file = CsvWriter.Create(path);
        var csv = new CsvWriter(file);
        csv.WriteHeader(["time [s]", .. next.Current.Channels.Select(CsvWriter.Heading)]);
        do
        {
            var block = next.Current;
            for (var i = 0; i < block.Length; i++)
            {
                csv.WriteRow(block.TimeAt(i), Array.ConvertAll(block.Samples, samples => samples[i]));
            }
        }
        while (next.MoveNext());
        return path;
    }
}
