using BridgeMonitor.Processing.Baselines.Learning;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>
/// The chi-square that a healthy bridge passes no more often than the stated rate. The rate is shared among all the tests of a year,
/// and the tail is Fisher's and not the chi-square's, since the covariance was itself estimated.
/// </summary>
internal sealed class Threshold(double falseAlarmsPerYear, double stepS)
{
    private const double YearS = 365.25 * 86400;

    /// <summary>A moving mean makes about this many fresh attempts at a high threshold in its own length.</summary>
    private const double AttemptsPerLength = 12;

    /// <summary>However long the baseline, its slow part rests on far fewer independent runs than it has windows.</summary>
    private const int MostFreedom = 200;

    private readonly Dictionary<(int Features, int Samples, int Shares), double> known = [];

    /// <param name="samples">How many windows the covariance rests on.</param>
    /// <param name="shares">The test may spend one of so many equal shares of the rate.</param>
    public double For(int features, int samples, int shares)
    {
        if (!known.TryGetValue((features, samples, shares), out var chiSquare))
        {
            var testsPerYear = YearS / stepS * NoiseModel.Lengths.Sum(length => Math.Min(1, AttemptsPerLength / length));
            var probability = Math.Min(falseAlarmsPerYear / shares / testsPerYear, 0.01);
            double freedom = Math.Min(samples - 1, MostFreedom);
            double Tail(double logChiSquare) => SpecialFunctions.BetaRegularized(freedom / 2, features / 2.0, freedom / (freedom + Math.Exp(logChiSquare)));
            known[(features, samples, shares)] = chiSquare = Math.Exp(Bisection.FindRoot(log => Tail(log) / probability - 1, 0, 20, accuracy: 1e-6));
        }
        return chiSquare;
    }
}
