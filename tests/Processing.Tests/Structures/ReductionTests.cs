using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using BridgeMonitor.Processing.Structures.Updating;
using BridgeMonitor.Support;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Tests.Structures;

public class ReductionTests
{
    private static readonly BeamSettings Viaduct = new()
    {
        Parameters = Enumerable.Range(0, 4).ToDictionary(i => $"p{i}", _ => new ParameterSettings { Start = 1 }),
        Spans = [30, 40, 35],
        ElementsPerSpan = 24,
        Modulus = "3e10",
        Inertia = "2",
        MassPerLength = "9000",
        Segments = [new() { From = 30, To = 40, Modulus = "3e10 * p0" }, new() { From = 1, To = 12, MassPerLength = "9000 * p1" }],
        Supports =
        [
            new() { Name = "a", Node = 1 },
            new() { Name = "b", Node = 25, Stiffness = "2e8 * p2" },
            new() { Name = "c", Node = 49, Stiffness = "3e8 * p3" },
            new() { Name = "d", Node = 73 },
        ],
    };

    [Fact]
    public void A_reduced_model_holds_far_from_the_values_at_which_it_was_reduced()
    {
        var (reduced, whole) = (Viaduct.Build(), (Viaduct with { KeptModes = 200 }).Build());
        double[] values = [0.5, 1.4, 0.4, 2];

        var (few, all) = (reduced.Assemble(values), whole.Assemble(values));

        Assert.InRange(reduced.Size, 20, whole.Size / 2);
        Assert.All(ModalModel.From(reduced, values).FrequenciesHz.Take(15).Zip(ModalModel.From(whole, values).FrequenciesHz), f => Assert.Equal(1, f.First / f.Second, 1e-4));
        Assert.InRange((few.Deck.Dofs * few.Influence - all.Deck.Dofs * all.Influence).Enumerate().Max(Math.Abs), 0, 1e-4);
    }

    [Fact]
    public void With_dashpots_the_lowest_modes_and_their_static_corrections_give_the_poles_of_the_whole_model()
    {
        var model = (Viaduct with { Supports = [.. Viaduct.Supports.Select(support => support.Stiffness is null ? support : support with { Damping = "2e6" })] }).Build();
        var system = model.Assemble(model.StartValues());
        var modes = system.Modes();
        var omega = Matrix<double>.Build.DenseDiagonal(modes.Count, modes.Count, modes.Omega);
        var state = (0 * omega).Append(omega).Stack((-omega).Append(-system.Damping.Congruent(modes.Shapes(modes.Count))));
        var poles = state.Evd().EigenValues.Where(pole => pole.Imaginary > -1.1 * pole.Real).OrderBy(pole => pole.Magnitude).Take(15);

        var predicted = new ModePredictor(model).Predict(model.StartValues());

        Assert.All(poles, (pole, i) =>
        {
            Assert.Equal(Math.Log(pole.Magnitude / Math.Tau), predicted.LogFrequencies[i], 1e-4);
            Assert.Equal(-pole.Real / pole.Magnitude, predicted.DampingRatios[i], 1e-4);
        });
    }

    [Fact]
    public void A_fit_follows_modes_that_cross_on_the_way_from_its_start()
    {
        var membrane = new Membrane(100, 50, Strips: 10);
        var truth = membrane.Build([.. Enumerable.Range(0, 10).Select(strip => Membrane.Stiffness * (strip % 2 == 0 ? 0.8 : 1.2))]);

        var update = new ModelUpdater(membrane.Build()).Update(new ModelUpdater(truth).ExpectedModes().Take(12));

        Assert.All(truth.Parameters, p => Assert.Equal(1, update.Parameters[p.Name].Value!.Value / p.Start, 0.01));
    }

    [Fact]
    public void Matrices_of_2000_rows_have_the_closed_form_modes_and_show_which_strip_is_weak()
    {
        var membrane = new Membrane(80, 25, Strips: 4);
        var model = membrane.Build();
        var exact = Enumerable.Range(1, 20).SelectMany(along => Enumerable.Range(1, 20).Select(across => membrane.FrequencyHz(along, across))).Order();
        var damaged = membrane.Build([1e6, 0.8e6, 1e6, 1e6]);

        var update = new ModelUpdater(model).Update(ModelUpdaterTests.Measure(damaged, damaged.StartValues(), highestHz: 13));

        Assert.All(ModalModel.From(model).FrequenciesHz.Zip(exact), f => Assert.Equal(1, f.First / f.Second, 1e-7));
        Assert.All(damaged.Parameters, p => Assert.Equal(1, update.Parameters[p.Name].Value!.Value / p.Start, 0.002));
    }
}
