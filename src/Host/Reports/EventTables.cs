using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Seismic.Estimation;
using BridgeMonitor.Processing.Seismic.Measures;

namespace BridgeMonitor.Host.Reports;

/// <summary>The tables that have plots on the page.</summary>
internal enum EventTopic
{
    Other,
    Channels,
    Modes,
    SupportMotions,
    Agreement,
    Energy,
}

internal sealed record EventTable(string Title, string[] Headings, IReadOnlyList<string[]> Rows, EventTopic Topic);

/// <summary>An event's report as tables for people, the same in the terminal and on the page.</summary>
internal static class EventTables
{
    public static IEnumerable<EventTable> Of(EventReport report) =>
        ((EventTable[])[.. Behaviour(report), .. report.Model is { } model ? WithModel(model) : [], .. Motion(report)]).Where(table => table.Rows.Count > 0);

    private static EventTable[] Behaviour(EventReport report) =>
    [
        Table("Drift", ["Drift", "Channels", "Peak mm", "At s", "Ratio %"], report.Drifts, d =>
            [d.Name, $"{d.Top} - {d.Bottom}", $"{1000 * d.PeakM:G3}", $"{d.PeakTimeS:F2}", $"{100 * d.Ratio:F3}"]),
        Table("Modes through the event", ["Mode", "Before Hz", "In the shaking Hz", "Damping %", "After Hz", "Change %"], report.Modes, m =>
        [
            m.Name, Text(m.Before, "F2"), m.During is { } d ? $"{d.FrequencyHz:F2} ± {d.FrequencyStdHz:F2}" : "",
            m.During is { } w ? $"{100 * w.DampingRatio:F1} ± {100 * w.DampingStd:F1}" : "", Text(m.After, "F2"), Text(m.Softening, "F1"),
        ], EventTopic.Modes),
        Table("Before and after, at comparable amplitude", ["Mode", "Across event", "Before Hz", "After Hz", "Change %", "Verdict"], report.Comparisons, c =>
        [
            c.Mode, c.Since, $"{c.BeforeHz:F3}", $"{c.AfterHz:F3}", $"{c.ChangePercent:F1} ± {c.ChangeStdPercent:F1}",
            c.Lasting ? "lasting loss" : (c.Settled ? "no stiffness change" : "still settling"),
        ]),
    ];

    private static EventTable[] Motion(EventReport report) =>
    [
        Table("Channels", ["Channel", "On", "Place", "Direction", "Peak g", "At s", "Arias m/s", "Strong for s"], report.Channels, c =>
        [
            c.Id, c.OnGround ? "ground" : "structure", c.Location ?? "", c.Direction,
            $"{c.PeakAcceleration / Units.StandardGravity:F4}{(c.Suspect ? " (suspect)" : "")}",
            $"{c.PeakTimeS:F2}", $"{c.AriasIntensity:G3}", $"{c.StrongDurationS:F1}",
        ], EventTopic.Channels),
        Correlations("Ground motion between supports", report.SupportCorrelations),
    ];

    private static EventTable[] WithModel(ModelReport model) =>
    [
        Table($"Parameters, by the {Json.Word(model.Method)} estimator", ["Parameter", "Estimate", "Information gain", "Remark"],
            model.Parameters.Where(_ => model.Converged), p =>
        [
            p.Key, p.Value.Identifiable ? $"{p.Value.Value:G5} ± {100 * p.Value.Std / p.Value.Value:0.00}%" : "not identifiable",
            model.Identifiability?.InformationGain.TryGetValue(p.Key, out var gain) == true ? $"{gain:F1}" : "", p.Value.Reason ?? "",
        ]),
        Table("The most dependent parameters", ["Parameter", "With", "Mutual information"], model.Identifiability?.Mutual.Take(3) ?? [], m =>
            [m.First, m.Second, $"{m.Nats:F2}"]),
        Table("Support motions", ["Support", "Peak g", "± g RMS"], model.Supports, s =>
            [s.Name, $"{s.PeakAcceleration / Units.StandardGravity:F4}", s.Measured ? "measured" : $"{s.StdRms / Units.StandardGravity:F4}"],
                EventTopic.SupportMotions),
        Correlations("The model's support motions against each other", model.SupportCorrelations),
        Table("Damping by mode", ["Model's mode Hz", "Inherent damping %", "With dashpots %"], model.Modes, m =>
            [Text(m.FrequencyHz, "F4"), Text(m.Inherent, "F2", 100), Text(m.Total, "F2", 100)]),
        Table("Measured against predicted", ["Sensor", "Explained", "Phase", "Peak", "RMS", "Magnitude", "Wavelet", "Wavelet frequency"], model.Agreement, a =>
        [
            a.Channel,
            .. new[] { a.Explained, a.Measures.Phase, a.Measures.Peak, a.Measures.Rms, a.Measures.Magnitude, a.Measures.Wavelet, a.Measures.WaveletFrequency }
                .Select(measure => $"{measure:F3}"),
        ], EventTopic.Agreement),
        Table("Energy at the end", ["Input J", "Inherent damping %", "Foundation damping %", "Nonlinear springs %", "Still in motion %"],
            model.Energy.TakeLast(1), e =>
        [
            $"{e.Input:G4}",
            .. new[] { e.InherentDamping, e.FoundationDamping, e.NonlinearSprings, e.Kinetic + e.StructureStrain + e.FoundationStrain }
                .Select(energy => $"{100 * energy / e.Input:F1}"),
        ], EventTopic.Energy),
    ];

    private static EventTable Correlations(string title, IEnumerable<SupportCorrelation> pairs) =>
        Table(title, ["Support", "Against", "Direction", "Correlation", "Lag s"], pairs, p =>
            [p.Second, p.First, p.Direction, $"{p.Correlation:F2}", $"{p.LagS:F3}"]);

    private static EventTable Table<T>(string title, string[] headings, IEnumerable<T> items, Func<T, string[]> row, EventTopic topic = EventTopic.Other) =>
        new(title, headings, [.. items.Select(row)], topic);

    private static string Text(Estimate? estimate, string format, double scale = 1) =>
        estimate is { Value: { } value, Std: { } std } ? $"{(scale * value).ToString(format)} ± {(scale * std).ToString(format)}" : estimate?.Reason ?? "";
}
