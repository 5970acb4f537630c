using System.ComponentModel;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record SketchPoint(double X, double Y)
{
    public static SketchPoint Of(Position position) => new(position.XM, position.YM);
}

internal sealed record SketchMember(SketchPoint From, SketchPoint To, [property: Description("Its stiffness parameters.")] IReadOnlyList<string> Parameters);

internal sealed record SketchSupport(string Name, SketchPoint At, [property: Description("Its stiffness parameters.")] IReadOnlyList<string> Parameters);

internal sealed record SketchSensor(string Channel, SketchPoint At);

internal sealed record Stiffness(
    string Name,
    string Label,
    [property: Description("From the newest window.")] Estimate? Estimate,
    [property: Description("Against the baseline, with the weather taken out: since the onset if a stiffness-change is open, else in the newest window.")]
    double? ChangePercent,
    double? ChangeStdPercent,
    [property: Description("True where an open stiffness-change names it, alone or as a candidate.")] bool Alerted);

/// <summary>The model in metres, along the bridge and upwards. Without a model the lists are empty.</summary>
internal sealed record StructureReply(
    IReadOnlyList<SketchMember> Members,
    IReadOnlyList<SketchSupport> Supports,
    IReadOnlyList<SketchSensor> Sensors,
    IReadOnlyList<Stiffness> Stiffnesses,
    [property: Description("Why the model does not fit the newest window.")] string? Misfit)
{
    public static StructureReply Of(PipelineContext context)
    {
        if (context.Model is not { } model)
        {
            return new([], [], [], [], null);
        }
        var latest = LatestWindow.Load(context.Store);
        var changes = new StiffnessChanges(context.Store, latest?.EndS);
        var stiffnesses = model.Parameters.Where(parameter => parameter.IsStiffness).Select(parameter =>
        {
            var change = changes.Of(parameter.Name);
            var estimate = latest?.Parameters.GetValueOrDefault(parameter.Name);
            return new Stiffness(parameter.Name, parameter.Label, estimate, change?.Percent, change?.StdPercent, change is { Alerted: true });
        }).ToList();
        var sketch = model.Sketch;
        return new(
            [.. sketch.Members.Zip(sketch.MemberParameters, (member, parameters) =>
                new SketchMember(SketchPoint.Of(sketch.Nodes[member.From]), SketchPoint.Of(sketch.Nodes[member.To]), parameters))],
            [.. model.Supports.Select(support => new SketchSupport(support.Name, SketchPoint.Of(support.Position), support.Parameters))],
            [.. model.Sensors.Where(sensor => sensor.Position is not null).Select(sensor => new SketchSensor(sensor.Name, SketchPoint.Of(sensor.Position!.Value)))],
            stiffnesses,
            latest?.Misfit);
    }
}
