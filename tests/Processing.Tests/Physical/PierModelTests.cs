using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using BridgeMonitor.Processing.Physical.Piers;
using BridgeMonitor.Processing.Physical.Piles;
using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace BridgeMonitor.Processing.Tests.Physical;

/// <summary>Against the numbers of Carbonari, Dezi, Arezzo and Gara (2022), which are in tonnes and kilonewtons.</summary>
public class PierModelTests
{
    private const double RateHz = 500;
    private static readonly StructuralSystem Pier = ReferencePier.Exact().Build().Assemble([]);

    [Fact]
    public void Table_1_gives_the_matrices_of_equation_48()
    {
        AssertUpperTriangle(Pier.Mass, [300, 0, 0, 0, 0, 129.25, 81, 0, 0, 72.9, 0, 0, 353.73, 214.18, 4100.8]);
        AssertUpperTriangle(Pier.Stiffness, [1e5, -1e5, -3e5, 0, 0, 3.618e5, -1.009e6, -2.618e5, -1.8326e6, 9.8012e6, 1.3090e6, 6.8068e6, 1.2173e6, 1.7201e6, 1.3855e8]);
        AssertUpperTriangle(Pier.Damping, [404.0131, -200.102, -600.306, 0, 0, 811.8195, -1964, -523.8658, -3667.1, 19662, 2619.3, 13621, 54365, -43993, 6.7241e5]);
    }

    [Fact]
    public void Table_1_gives_the_eigenvalues_of_equation_51()
    {
        Complex[] printed = [new(-0.4486, 8.1190), new(-2.6839, 43.7082), new(-78.714, 148.36), new(-509.83, 499.17), -20.8814, -158.61];

        var poles = Dense.Eigen(Dynamics()).Values;

        Assert.All(printed, pole => Assert.InRange(poles.Min(found => (found - pole).Magnitude) / pole.Magnitude, 0, 5e-4));
    }

    [Theory]
    [InlineData(true, new[] { 0.20, 0.05, 0.03, 0.02, 0.04, 0.02, 0.01, 0.02, 0.25, 0.01, 0.02, 0.01 })]
    [InlineData(false, new[] { 0, 1.33, 1.39, 3.99, 16.20, 1.80, 1.55, 1.54, 3.88, 1.60, 1.58, 1.61 })]
    public void Without_noise_the_direct_method_beats_table_2(bool forced, double[] paperErrorsPercent)
    {
        string[] names = ["deck_mass", "cap_mass", "pier_mass", "m_x", "m_hx", "i_y", "k_x", "k_ry", "k_hx", "c_x", "c_ry", "c_hx"];
        double[] known = [300, 90, 78.5, 157.32, 7.16, 3765.13, 8.993e5, 1.231e8, 56250, 29804.95, 546190.31, 23907.51];
        var random = new Random(1);
        // A sweep from 0.1 to 250 Hz in 40 s whose force grows with the square of its frequency, or 50 s of white ground motion.
        var input = Enumerable.Range(0, forced ? 20_000 : 25_000).Select(i => i / RateHz)
            .Select(t => forced ? Math.Pow(0.1 + 6.2475 * t, 2) * Math.Sin(Math.Tau * (0.1 + 6.2475 * t / 2) * t) : Normal.Sample(random, 0, 1e-3));
        var record = Simulate(forced ? PierInput.Force : PierInput.Ground, [.. input]);

        var result = new PierIdentifier(ReferencePier.Guess(2, forced ? null : 300e3)).IdentifyDirectly(record, Assert.Fail);

        var found = result.Parameters.Concat(result.LumpedModel()).ToDictionary();
        var errorsPercent = names.Select((name, i) => 100 * Math.Abs(found[name].Value!.Value / 1000 / known[i] - 1)).ToList();
        TestContext.Current.TestOutputHelper!.WriteLine($"Largest error: {errorsPercent.Max():G2}%");
        Assert.All(errorsPercent, (error, i) => Assert.InRange(error, 0, paperErrorsPercent[i]));
        AssertUpperTriangle(
            Matrix<double>.Build.DenseOfRowArrays(result.PierStiffnessMatrix().Select(row => row.Select(entry => entry.Value!.Value).ToArray())),
            [2.6180e5, -1.3090e6, -2.6180e5, -1.3090e6, 8.9012e6, 1.3090e6, 4.1888e6, 2.6180e5, 1.3090e6, 8.9012e6]);
    }

    [Fact]
    public void Piles_give_the_prior_of_the_foundation()
    {
        var guess = ReferencePier.Guess(1.3);
        var piles = new PileGroupSettings { PerSide = 3, Diameter = 1, Spacing = 3, Length = 20, ShearVelocity = 250 };

        var model = (guess with { Piles = piles, Parameters = guess.Parameters.Where(p => !p.Key.StartsWith("foundation")).ToDictionary() }).Build();

        var damping = model.Parameters[model.IndexOf("foundation_sway_damping")];
        Assert.Equal(53_733e3, damping.Start, 1e3);
        Assert.Equal(damping.Start / 2, damping.PriorStd);
    }

    private static void AssertUpperTriangle(Matrix<double> matrix, double[] printed) => Assert.All(
        Enumerable.Range(0, matrix.RowCount).SelectMany(row => matrix.Row(row).Skip(row)),
        (entry, i) => Assert.Equal(printed[i], entry / 1000, 5e-4 * Math.Abs(printed[i]) + 1e-9));

    private static Matrix<double> Dynamics() => Matrix<double>.Build.Dense(5, 5).Append(Matrix<double>.Build.DenseIdentity(5))
        .Stack(-Pier.Mass.Solve(Pier.Stiffness.Append(Pier.Damping)));

    // As in the paper: the discrete state-space model, with the input held over each step.
    private static SampleBlock Simulate(PierInput kind, double[] input)
    {
        var driven = new DrivenSystem(Pier, kind, [0, 1, 2, 3, 4, 5, 6]);
        var rates = Dynamics().Append(Vector.Build.Dense([0, 0, 0, 0, 0, .. Pier.Mass.Solve(driven.Load)]).ToColumnMatrix());
        var step = MatrixExponential.Of(rates.Stack(Matrix<double>.Build.Dense(1, 11)) / RateHz);
        var observe = driven.Sensors * rates.SubMatrix(5, 5, 0, 11);
        var (state, readings) = (Vector.Build.Dense(11), new List<Vector>());
        foreach (var sample in input)
        {
            state[10] = sample;
            readings.Add(observe * state + driven.Feedthrough * sample);
            state = step * state;
        }
        Channel first = kind == PierInput.Force ? new("force", Quantity.Force) : new("ground", Quantity.Acceleration);
        return new(
            [first, .. new PierChannels().Responses.Select(id => new Channel(id, Quantity.Acceleration))],
            0,
            RateHz,
            [input, .. Matrix<double>.Build.DenseOfColumnVectors(readings).ToRowArrays()]);
    }
}
