using BridgeMonitor.Processing.Seismic.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Tests.Seismic;

public sealed class EstimationPartsTests
{
    [Theory]
    [InlineData(0, 1e9, 1)]
    [InlineData(-1e9, 0, -1)]
    public void Truncation_at_the_mean_gives_the_half_normal_and_moves_what_is_correlated(double lower, double upper, double sign)
    {
        var (mean, covariance) = (Vector<double>.Build.Dense(2), Matrix<double>.Build.DenseOfArray(new[,] { { 4.0, 1 }, { 1, 1 } }));

        Posterior.Truncate(mean, covariance, 0, lower, upper);

        Assert.Equal(sign * 2 * Math.Sqrt(2 / Math.PI), mean[0], 1e-9);
        Assert.Equal(mean[0] / 4, mean[1], 1e-9);
        Assert.Equal(4 * (1 - 2 / Math.PI), covariance[0, 0], 1e-9);
    }

    [Fact]
    public void Sigma_points_give_the_mean_of_a_square_exactly()
    {
        var points = SigmaPoints.Run(Vector<double>.Build.Dense([3]), Matrix<double>.Build.Dense(1, 1, 0.5), new(), (point, _) => [point[0] * point[0]]);

        Assert.Equal(9.25, points.Mean[0], 1e-12);
        Assert.Equal(3, points.Slopes[0][0], 1e-12);
    }

    [Fact]
    public void Information_gain_and_mutual_information_follow_their_definitions()
    {
        // A Fisher information of [[8, 6], [6, 15]], and priors of unit variance.
        var found = Identifiability.Of(["a", "b"], Matrix<double>.Build.DenseOfArray(new[,] { { 9.0, 6 }, { 6, 16 } }), [1, 1]);

        Assert.Equal(Math.Log(3), found.InformationGain["a"], 1e-12);
        Assert.Equal(Math.Log(144.0 / 108) / 2, found.Mutual[0].Nats, 1e-12);
    }

    [Theory]
    [InlineData(null, new[] { 0.5, 3, 2, -3 }, new[] { 50.0, 120, 20, -120 })]
    [InlineData(1.0, new[] { 0.5, 1.5, 4, 2, -1.5 }, new[] { 0.0, 50, 120, 10, -50 })]
    public void A_spring_follows_its_loop(double? gap, double[] elongations, double[] forces)
    {
        var (spring, slip) = (new NonlinearSpring(Stiffness: 100, YieldForce: 100, Hardening: 0.1, gap, ToGround: false), default(PlasticSlip));

        foreach (var (elongation, expected) in elongations.Zip(forces))
        {
            (var force, _, slip) = spring.At(elongation, slip);
            Assert.Equal(expected, force, 1e-9);
        }
    }
}
