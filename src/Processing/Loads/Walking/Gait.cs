namespace BridgeMonitor.Processing.Loads.Walking;

/// <summary>Whose Fourier coefficients describe a walker.</summary>
internal enum WalkingModel
{
    Bachmann,
    Blanchard,
    Schulze,
    Kerr,
    Seiler,
    Young,
    CharlesHoorpah,
    Murray,
    Eurocode5,
    Synpex,
}

/// <param name="Multiple">Its frequency over the pacing frequency.</param>
/// <param name="Alpha">Its amplitude over the walker's weight: the dynamic load factor.</param>
internal readonly record struct Harmonic(double Multiple, double Alpha, double PhaseRad = 0);

/// <summary>The dynamic load of one walker as a Fourier series: equations (4.1) and (4.2) and tables 11 to 13 of Cancelinha da Costa (2021).</summary>
internal sealed record Gait(double PacingHz, IReadOnlyList<Harmonic> Harmonics)
{
    /// <summary>Half the range of the load over a stride, as a share of the weight.</summary>
    public double Amplitude
    {
        get
        {
            var stride = Enumerable.Range(0, 400).Select(step => FactorAt(step / 200.0 / PacingHz)).ToList();
            return (stride.Max() - stride.Min()) / 2;
        }
    }

    /// <summary>The coefficients that the Sétra guide takes.</summary>
    public static WalkingModel Usual(Direction direction) => direction == Direction.Vertical ? WalkingModel.Bachmann : WalkingModel.CharlesHoorpah;

    /// <summary>Null where the model gives nothing for this direction.</summary>
    public static Gait? Of(WalkingModel model, Direction direction, double pacingHz) =>
        direction switch { Direction.Vertical => Vertical(model, pacingHz), Direction.Lateral => Lateral(model), _ => Longitudinal(model) } is { } harmonics
            ? new(pacingHz, harmonics)
            : null;

    /// <summary>The dynamic load as a share of the weight.</summary>
    public double FactorAt(double timeS)
    {
        var sum = 0.0;
        for (var index = 0; index < Harmonics.Count; index++)
        {
            sum += Harmonics[index].Alpha * Math.Sin(Math.Tau * Harmonics[index].Multiple * PacingHz * timeS - Harmonics[index].PhaseRad);
        }
        return sum;
    }

    private static Harmonic[] Vertical(WalkingModel model, double f) => model switch
    {
        WalkingModel.Bachmann => [new(1, Math.Clamp(0.4 + (f - 2) / 4, 0.4, 0.5)), new(2, 0.1, Math.PI / 2), new(3, 0.1, Math.PI / 2)],
        WalkingModel.Blanchard => Series(1, 0.257),
        WalkingModel.Schulze => Series(1, 0.37, 0.1, 0.12, 0.04, 0.08),
        WalkingModel.Kerr => Series(1, Polynomial(f, -0.265, 1.321, -1.760, 0.761), 0.07, 0.05),
        WalkingModel.Seiler => Series(1, 0.4, 0.15, 0.1),
        WalkingModel.Young => Series(1, Math.Min(0.37 * (f - 0.95), 0.5), 0.054 + 0.0044 * f, 0.026 + 0.0050 * f, 0.010 + 0.0051 * f),
        WalkingModel.CharlesHoorpah => Series(1, 0.4),
        WalkingModel.Murray => Series(1, 0.5, 0.2, 0.1, 0.05),
        WalkingModel.Eurocode5 => Series(1, 0.4, 0.2),
        _ => Synpex(f),
    };

    // Table 11 misprints the signs of the third phase above 2 Hz. These are the only ones with which the two branches meet.
    private static Harmonic[] Synpex(double f) =>
    [
        new(1, Polynomial(f, 0.0115, 0.2803, -0.2902)),
        new(2, Polynomial(f, 0.0669, 0.1067, -0.0417), double.DegreesToRadians(Polynomial(f, -99.76, 478.92, -387.8))),
        new(3, Polynomial(f, 0.0247, 0.1149, -0.1518), double.DegreesToRadians(
            f < 2 ? Polynomial(f, -150.88, 819.65, -1431.35, 811.93) : Polynomial(f, 813.12, -5357.6, 11726, -8505.9))),
        new(4, Polynomial(f, -0.0039, 0.0285, -0.0082), double.DegreesToRadians(34.19 * f - 65.14)),
    ];

    // The body sways once for every two steps.
    private static Harmonic[]? Lateral(WalkingModel model) => model switch
    {
        WalkingModel.Bachmann => Series(0.5, 0.1, 0.1, 0.1),
        WalkingModel.CharlesHoorpah => Series(0.5, 0.05),
        WalkingModel.Schulze => Series(0.5, 0.039, 0.01, 0.043, 0.012, 0.015),
        WalkingModel.Eurocode5 => Series(0.5, 0.1, 0.1),
        _ => null,
    };

    private static Harmonic[]? Longitudinal(WalkingModel model) => model switch
    {
        WalkingModel.Bachmann => [new(0.5, 0.1), new(1, 0.2), new(2, 0.1)],
        WalkingModel.CharlesHoorpah => Series(1, 0.2),
        WalkingModel.Schulze => Series(0.5, 0.037, 0.204, 0.026, 0.083, 0.024),
        _ => null,
    };

    private static Harmonic[] Series(double spacing, params double[] alphas) => [.. alphas.Select((alpha, index) => new Harmonic(spacing * (index + 1), alpha))];

    private static double Polynomial(double x, params double[] highestFirst) => highestFirst.Aggregate((sum, coefficient) => sum * x + coefficient);
}
