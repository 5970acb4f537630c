using System.CommandLine;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Loads;
using BridgeMonitor.Processing.Loads.Comfort;
using BridgeMonitor.Processing.Loads.Filtering;
using BridgeMonitor.Processing.Signals.Alignment;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Host.Commands;

internal sealed class LoadsCommand : CliCommand
{
    private readonly RecordingArguments recording;
    private readonly ChannelsOption channels;
    private readonly Option<string> target = new("--out") { Description = "Write the loads: time, then one column for each.", HelpName = "CSV" };
    private readonly Option<string> responses =
        new("--virtual") { Description = "Write the motion of the model's points, and of its sensors that are not read.", HelpName = "CSV" };
    private readonly Option<string> hold =
        new("--hold") { Description = "What a load does between samples. Overrides loads.hold.", HelpName = "first-order|zero-order" };
    private readonly Option<bool> forward = new("--forward") { Description = "Use no later sample for any estimate, as the daemon must." };

    public LoadsCommand()
        : base("loads", "Estimate the loads on a structure, and its motion where it has no sensor.",
            "bridgemon loads walk.csv --config config/examples/slab.yaml --out loads.csv")
    {
        recording = new(this, configRequired: true);
        channels = new(this, "--channels", "The sensors to read. Default: all of the model's. The others are predicted.");
        foreach (var option in (Option[])[target, responses, hold, forward])
        {
            Add(option);
        }
    }

    protected override Task RunAsync(ParseResult arguments, Output output, CancellationToken stop)
    {
        var site = recording.Settings(arguments);
        var structure = site.BuildModel() ?? throw new InputException("loads need a `model` in the settings; config/examples/slab.yaml shows the simplest");
        var settings = site.Loads ?? new();
        settings = settings with { Hold = RecordingArguments.Scalar<Hold>(arguments, hold) ?? settings.Hold };
        RefuseToOverwrite(recording.Paths(arguments), arguments.GetValue(target), arguments.GetValue(responses));
        var blocks = recording.Read(arguments, site).ToList();
        var data = Recording.Combine(blocks, site.Alignment, Output.Warn);

        var design = ModalModel.From(structure);
        var read = LoadConditions.SensorsRead(design, data, arguments.GetValue(channels) is [_, ..] ids ? ids : null, Output.Warn);
        var model = LoadModel.Select(design, settings, read.Contains, data.RateHz, fitToSensors: !structure.IsModeTable);
        if (LoadConditions.Problems(model) is { Count: > 0 } problems)
        {
            throw new InputException(string.Join('\n', problems));
        }
        if (arguments.GetValue(responses) is not null && model.VirtualSensors.Count == 0)
        {
            throw new InputException("--virtual: there is nothing to predict; add model.points, or leave a sensor out of --channels");
        }
        var estimate = LoadSmoother.Estimate(model, data, smooth: !arguments.GetValue(forward)) ?? throw new InputException(data.File?.Name, LoadConditions.NoEstimate);
        List<string> warnings = [.. LoadConditions.Warnings(model), .. LoadConditions.Warnings(estimate, design)];
        warnings.ForEach(Output.Warn);

        var rows = InputTimes.Restore(estimate.Data, blocks);
        Write(arguments.GetValue(target), rows, Enumerable.Range(0, model.LoadCount), channel => $"{channel.Id} [{model.LoadUnit}]");
        Write(arguments.GetValue(responses), rows, Enumerable.Range(model.LoadCount, model.VirtualSensors.Count), CsvWriter.Heading);
        Print(output, site, design, estimate, [.. ComfortLevel.Of(data, site.Comfort, site.Footbridge)], warnings);
        return Task.CompletedTask;
    }

    private static void RefuseToOverwrite(string[] inputs, params string?[] outputs)
    {
        var taken = inputs.Where(Path.Exists).Select(Path.GetFullPath).ToHashSet();
        if (Array.Find(outputs, path => !string.IsNullOrEmpty(path) && !taken.Add(Path.GetFullPath(path))) is { } twice)
        {
            throw new InputException(twice, "is also the recording or the other output, and would be overwritten; choose another name");
        }
    }

    private static void Write(string? path, SampleBlock block, IEnumerable<int> rows, Func<Channel, string> heading)
    {
        if (path is not null)
        {
            CsvWriter.Write(path, block with
            {
                Channels = [.. rows.Select(row => new Channel(heading(block.Channels[row]), Quantity.Unknown))],
                Samples = [.. rows.Select(row => block.Samples[row])],
            });
        }
    }

    private static void Print(Output output, SiteSettings site, ModalModel design, LoadEstimate estimate, List<ComfortLevel> comfort, List<string> warnings)
    {
        var model = estimate.Model;
        var loads = Enumerable.Range(0, model.LoadCount).Select(load => LoadSummary.Of(estimate, load, design, site.Footbridge)).ToList();
        var predicted = model.VirtualSensors.Select(
            (sensor, index) => new { Point = sensor.Place, sensor.Quantity, Level = estimate.LevelOf(model.LoadCount + index) }).ToList();
        output.Table(
            [$"Load ({model.LoadUnit})", "RMS", "Peak", "Deviation", "95% envelope", "Pacing (Hz)", "k alpha1"],
            loads.Select(load => (string[])[load.Name, .. Cells(load.Level), $"{load.Envelope95:G4}", $"{load.PacingHz:F2}", $"{load.KAlpha1:G3}"]));
        if (loads.SelectMany(load => load.Ratios.Keys).Distinct().ToList() is { Count: > 0 } designs)
        {
            output.Table(
                ["Over the design load of", .. loads.Select(load => load.Name)],
                designs.Select(name => (string[])[name, .. loads.Select(load => load.Ratios.TryGetValue(name, out var ratio) ? $"{ratio:G3}" : "")]));
        }
        if (predicted.Count > 0)
        {
            output.Table(
                ["Virtual sensor", "RMS", "Peak", "Deviation"],
                    predicted.Select(one => (string[])[$"{one.Point} ({Units.Symbol(one.Quantity)})", .. Cells(one.Level)]));
        }
        if (comfort.Count > 0)
        {
            output.Table(
                ["Comfort at", "Direction", "Peak (m/s2)", "Sétra", "EN 1990", "Lock-in"],
                comfort.Select(
                    one => new[] { one.Channel, Json.Word(one.Direction), $"{one.PeakMs2:G3}", Json.Word(one.Setra), one.En1990, one.LockInRisk ? "risk" : "" }));
        }
        output.Document(new
        {
            Unit = model.LoadUnit,
            StaticPart = estimate.HasStaticPart,
            model.Settings.Hold,
            model.Modal.FrequenciesHz,
            Loads = loads,
            VirtualSensors = predicted,
            Noise = model.AllSensors.Where(sensor => estimate.Noise[sensor] > 0)
                .ToDictionary(sensor => model.Modal.Sensors[sensor].Name, sensor => estimate.Noise[sensor]),
            Comfort = comfort,
            Warnings = warnings,
        });
    }

    private static string[] Cells(Level level) => [$"{level.Rms:G4}", $"{level.Peak:G4}", $"{level.Std:G2}"];
}
