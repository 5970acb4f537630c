using System.ComponentModel;
using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record WindowMode(
    [property: Description("Left out until a second window has confirmed the mode.")] string? Name,
    double FrequencyHz,
    double FrequencyStdHz,
    double DampingRatio,
    double DampingStd,
    IReadOnlyDictionary<string, double> Shape,
    IReadOnlyDictionary<string, double>? ShapeStd);

/// <summary>The newest analysed window. Before there is one, the lists are empty.</summary>
internal sealed record ModesReply(
    DateTime? Start,
    DateTime? End,
    IReadOnlyList<WindowMode> Modes,
    [property: Description("False where the sensors' clocks could not be brought into phase.")] bool ShapesReliable,
    IReadOnlyList<Tone> Tones,
    [property: Description("The poles of the stabilisation diagram.")] IReadOnlyList<DiagramPole> Poles,
    DisplaySpectrum? Spectrum,
    IReadOnlyList<string> Notes)
{
    public static ModesReply Of(IStateStore store)
    {
        if (LatestWindow.Load(store) is not { Identification: var found } window)
        {
            return new(null, null, [], true, [], [], null, []);
        }
        var modes = found.Modes.Select(mode => new WindowMode(
            window.Modes.FirstOrDefault(tracked => tracked.Mode.FrequencyHz == mode.FrequencyHz)?.Name,
            mode.FrequencyHz, mode.FrequencyStdHz, mode.DampingRatio, mode.DampingStd, mode.Shape, mode.ShapeStd));
        return new(UtcTime.ToDate(window.StartS), UtcTime.ToDate(window.EndS), [.. modes], window.ShapesReliable,
            found.Tones, found.Diagram, found.Spectrum, found.Notes);
    }
}
