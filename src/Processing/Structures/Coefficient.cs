namespace BridgeMonitor.Processing.Structures;

/// <summary>A number times a product of parameters, such as <c>0.5 * modulus * inertia</c>.</summary>
/// <param name="Parameters">Indices into the model's parameters, in rising order.</param>
internal sealed record Coefficient(double Factor, int[] Parameters)
{
    public static Coefficient Zero { get; } = Of(0);

    public static Coefficient One { get; } = Of(1);

    public static Coefficient Of(double number) => new(number, []);

    public static Coefficient operator *(Coefficient a, Coefficient b) => new(a.Factor * b.Factor, [.. a.Parameters.Concat(b.Parameters).Order()]);

    public static Coefficient operator *(Coefficient a, double factor) => a with { Factor = a.Factor * factor };

    public double At(IReadOnlyList<double> values) => Parameters.Aggregate(Factor, (product, index) => product * values[index]);

    /// <summary>The power of a parameter, which is also d ln(coefficient) / d ln(parameter).</summary>
    public int PowerOf(int parameter) => Parameters.AsSpan().Count(parameter);
}
