using MathNet.Numerics.RootFinding;

namespace BridgeMonitor.Processing.Loads.Cables;

/// <summary>A shallow cable under one tension, by Irvine's linear theory as given in section 3.3.1 of Cancelinha da Costa (2021).</summary>
/// <param name="TensionN">Along the chord: H for a level cable.</param>
internal sealed record Cable(CableSettings Settings, double TensionN)
{
    private const double GravityMs2 = 9.81;

    /// <summary>Equation (3.5).</summary>
    public double SagM => SagTimesTension(Settings) / TensionN;

    /// <summary>Irvine's lambda squared, equations (3.3) and (3.4). Null without the axial stiffness.</summary>
    public double? Irvine
    {
        get
        {
            var lengthM = Settings.Length ?? Settings.Span;
            var virtualLengthM = lengthM * (1 + 8 * Math.Pow(SagM / lengthM, 2));
            return Math.Pow(WeightPerMetre(Settings) * lengthM / TensionN, 2) * lengthM * Settings.Modulus * Settings.Area / (TensionN * virtualLengthM);
        }
    }

    public static Cable AsStated(CableSettings settings) => new(settings, settings.Tension ?? SagTimesTension(settings) / settings.Sag!.Value);

    /// <summary>Equation (3.6), counting from 1.</summary>
    public double OutOfPlaneHz(int order) => FrequencyHz(order);

    /// <summary>Equation (3.8).</summary>
    public double AntisymmetricHz(int order) => FrequencyHz(2 * order);

    /// <summary>Equation (3.9), tan x = x - 4 x^3 / lambda^2, multiplied through by cos x so that it has no poles. One root lies between each two.</summary>
    public double SymmetricHz(int order)
    {
        if (Irvine is not (> 1e-6 and var irvine))
        {
            return FrequencyHz(2 * order - 1);
        }
        var root = Brent.FindRoot(
            x => irvine * Math.Sin(x) - (irvine * x - 4 * x * x * x) * Math.Cos(x), (order - 0.5) * Math.PI - 1e-9, (order + 0.5) * Math.PI - 1e-9, 1e-6);
        return FrequencyHz(2 * root / Math.PI);
    }

    /// <summary>The modes that its sensors feel, of up to twice so many half waves. Each keeps its place as the tension changes.</summary>
    public double[] FrequenciesHz(int pairs) =>
    [
        .. Enumerable.Range(1, pairs).SelectMany<int, double>(order => Settings.Plane switch
        {
            CablePlane.InPlane => [SymmetricHz(order), AntisymmetricHz(order)],
            CablePlane.OutOfPlane => [OutOfPlaneHz(2 * order - 1), OutOfPlaneHz(2 * order)],
            _ => [OutOfPlaneHz(2 * order - 1), SymmetricHz(order), AntisymmetricHz(order)],
        }),
    ];

    private static double WeightPerMetre(CableSettings settings) => settings.Mass * GravityMs2 * Math.Cos(double.DegreesToRadians(settings.Inclination));

    private static double SagTimesTension(CableSettings settings) => WeightPerMetre(settings) * settings.Span * settings.Span / 8;

    // A pinned beam under tension: bending adds EI k^2 to the tension at the wave number k.
    private double FrequencyHz(double halfWaves) =>
        halfWaves / (2 * Settings.Span) * Math.Sqrt((TensionN + Settings.BendingStiffness * Math.Pow(halfWaves * Math.PI / Settings.Span, 2)) / Settings.Mass);
}
