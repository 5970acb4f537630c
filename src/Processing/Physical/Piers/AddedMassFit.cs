using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Updating;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>A mode's frequency without and with the added mass, and its modal mass (the paper's 1 / gamma^2) for a shape that is 1 at the deck.</summary>
internal sealed record ModalScale(double FrequencyHz, double LoadedFrequencyHz, Estimate ModalMassKg);

/// <summary>
/// Weighs a pier by how far a known mass on the deck lowers its modes, and fits one model to the modes of both states.
/// The paper goes on to rebuild the loads from the scaled modes and identifies the system again; that can return only the
/// modes that went in, and the direct method needs the heavily damped ones that no ambient record shows.
/// </summary>
internal sealed class AddedMassFit
{
    private const int LeastModes = 2;
    private static readonly ModelError Error = new(0.0002, 0.002);

    public AddedMassFit(StructuralModel model, string deckChannel, double addedMassKg, IReadOnlyList<Mode> unloaded, IReadOnlyList<Mode> loaded)
    {
        var deck = model.Rows.Row(model.Sensors.ToList().FindIndex(sensor => sensor.Name == deckChannel));
        var heavier = model with { Terms = [.. model.Terms, new(MatrixKind.Mass, false, Coefficient.Of(addedMassKg), deck.OuterProduct(deck))] };
        State[] states = [new(model, unloaded), new(heavier, loaded)];
        Scales =
        [
            .. from light in states[0].Update.Pairs
               join heavy in states[1].Update.Pairs on light.ModelMode equals heavy.ModelMode
               select Scale(states[0].Modes[light.Measured], states[1].Modes[heavy.Measured], addedMassKg),
        ];

        var fit = new PosteriorFit([.. model.Parameters.Select(Prior.OfLog)], x => [.. states.SelectMany(state => state.Residuals([.. x.Select(Math.Exp)]))]);
        var posterior = fit.Solve([.. states[0].Update.Values.Select(value => Math.Log(value))], 100);
        var residuals = states.Sum(state => state.Residuals([.. posterior.X.Select(Math.Exp)]).Length);
        // Where the modes scatter more than they claim, so do the estimates.
        var excess = Math.Max(1, posterior.Cost / Math.Max(1, residuals));
        Posterior = posterior with { Covariance = posterior.Covariance * excess };
        Misfit = states.Select(state => state.Update.Misfit).FirstOrDefault(misfit => misfit is not null)
            ?? (Scales.Count < LeastModes ? $"the two recordings share only {Scales.Count} of the pier's modes, and {LeastModes} are needed" : null)
            ?? (Scales.Any(scale => scale.ModalMassKg.Identifiable)
                ? null
                : "the added mass lowers no mode by three standard deviations. Record for longer or add more, and check which recording is the loaded one")
            ?? (excess > 9 ? "the model does not fit both recordings; check the added mass, and that nothing else changed between them" : null);
    }

    public Posterior Posterior { get; }

    public IReadOnlyList<ModalScale> Scales { get; }

    public string? Misfit { get; }

    // Brincker and Andersen (2003), for a mass that leaves the shape as it is: m = added f1^2 / (f0^2 - f1^2).
    private static ModalScale Scale(Mode light, Mode heavy, double addedMassKg)
    {
        var ratio = Math.Pow(light.FrequencyHz / heavy.FrequencyHz, 2);
        var ratioStd = 2 * ratio * double.Hypot(light.FrequencyStdHz / light.FrequencyHz, heavy.FrequencyStdHz / heavy.FrequencyHz);
        var massKg = addedMassKg / (ratio - 1);
        return new(light.FrequencyHz, heavy.FrequencyHz, ratio - 1 > 3 * ratioStd
            ? Estimate.Of(massKg, massKg * ratioStd / (ratio - 1))
            : Estimate.NotIdentifiable("the added mass lowers this mode by less than three standard deviations"));
    }

    private sealed class State
    {
        private readonly StructuralModel model;
        private readonly ModePredictor predictor;

        // A pier's sensors also see the deck's own modes, machines and the logger's filter. Those are no evidence against its model.
        public State(StructuralModel model, IReadOnlyList<Mode> identified)
        {
            (this.model, predictor) = (model, new(model));
            var updater = new ModelUpdater(model);
            var pairs = updater.Update(identified).Pairs;
            Modes = pairs.Count == 0 ? identified : [.. pairs.Select(pair => identified[pair.Measured])];
            Update = updater.Update(Modes);
        }

        public IReadOnlyList<Mode> Modes { get; }

        public ModelUpdate Update { get; }

        public double[] Residuals(double[] values)
        {
            var predicted = predictor.Predict(values);
            return [.. Update.Pairs.SelectMany(pair =>
            {
                var mode = new MeasuredMode(Modes[pair.Measured], model.Sensors, signed: true);
                return pair.ModelMode < predicted.Count
                    ? mode.Residuals(predicted, pair.ModelMode).Zip(mode.Stds(Error), (residual, std) => residual / std)
                    : throw new ArithmeticException("A paired mode has become overdamped.");
            })];
        }
    }
}
