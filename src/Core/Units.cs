namespace BridgeMonitor.Core;

/// <summary>A unit of measurement, as the straight line that takes it to SI.</summary>
internal readonly record struct Unit(Quantity Quantity, double Scale, double Offset = 0)
{
    /// <summary>Leaves values as they are.</summary>
    public static Unit Unstated => new(Quantity.Unknown, 1);

    public double ToSi(double value) => value * Scale + Offset;

    public void ConvertToSi(Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = ToSi(value);
        }
    }
}

/// <summary>Reads units as people spell them.</summary>
internal static class Units
{
    /// <summary>One g, in m/s2.</summary>
    public const double StandardGravity = 9.80665;

    public const double InchM = 0.0254;

    /// <summary>A few spellings, for messages.</summary>
    public const string Examples = "g, mg, gal, m/s2, m/s, m, mm, microstrain, N, kN or degC";

    private static readonly string[] Squares = ["/s/s", "/s^2", "/s**2", "/s²", "/ss", "*s^-2", "*s-2", ".s-2", "·s-2", "·s⁻²", "s^-2", "s⁻²", "s-2"];

    public static bool TryParse(string? text, out Unit unit)
    {
        // Letter case matters only here: every other unit is often typed in the wrong one.
        var found = text?.Trim() switch
        {
            null => null,
            "mN" => new Unit(Quantity.Force, 1e-3),
            "MN" => new Unit(Quantity.Force, 1e6),
            var other => Find(Normalise(other)),
        };
        unit = found ?? Unit.Unstated;
        return found is not null;
    }

    /// <summary>The unit that samples of a quantity are held in; empty where there is no single one.</summary>
    public static string Symbol(Quantity quantity) => quantity switch
    {
        Quantity.Acceleration => "m/s2",
        Quantity.Velocity => "m/s",
        Quantity.Displacement => "m",
        Quantity.Strain => "m/m",
        Quantity.Force => "N",
        Quantity.Temperature => "degC",
        Quantity.Voltage => "V",
        _ => "",
    };

    private static string Normalise(string text)
    {
        var word = text.ToLowerInvariant().Replace(" ", "").Replace("\u00a0", "").Replace("_", "").Replace('µ', 'u').Replace('μ', 'u').Replace('−', '-')
            .Replace("micro-", "u").Replace("micro", "u").Replace("sec", "s").Replace("degrees", "deg").Replace("°", "deg").Replace("º", "deg");
        foreach (var square in Squares)
        {
            word = word.Replace(square, "/s2");
        }
        return word;
    }

    private static Unit? Find(string word) => word switch
    {
        "g" or "g's" or "gn" => new(Quantity.Acceleration, StandardGravity),
        "mg" or "milli-g" or "millig" => new(Quantity.Acceleration, 1e-3 * StandardGravity),
        "ug" => new(Quantity.Acceleration, 1e-6 * StandardGravity),
        "%g" => new(Quantity.Acceleration, 1e-2 * StandardGravity),
        "mps2" => new(Quantity.Acceleration, 1),
        "gal" or "gals" => new(Quantity.Acceleration, 1e-2),
        "mgal" => new(Quantity.Acceleration, 1e-5),
        "strain" or "m/m" or "mm/mm" or "ε" => new(Quantity.Strain, 1),
        "mm/m" or "millistrain" => new(Quantity.Strain, 1e-3),
        "ustrain" or "ustrains" or "ue" or "uε" or "ueps" or "um/m" => new(Quantity.Strain, 1e-6),
        "n" => new(Quantity.Force, 1),
        "kn" => new(Quantity.Force, 1e3),
        "lbf" => new(Quantity.Force, 4.4482216152605),
        "kip" or "kips" => new(Quantity.Force, 4448.2216152605),
        "degc" or "c" or "oc" or "℃" or "celsius" or "degcelsius" => new(Quantity.Temperature, 1),
        "degf" or "f" or "℉" or "fahrenheit" => new(Quantity.Temperature, 5.0 / 9, -160.0 / 9),
        "k" or "kelvin" => new(Quantity.Temperature, 1, -273.15),
        "%" or "%rh" or "rh" or "hpa" or "mbar" or "w/m2" => new(Quantity.Environment, 1),
        "v" => new(Quantity.Voltage, 1),
        "mv" => new(Quantity.Voltage, 1e-3),
        _ when word.EndsWith("/s2") => Length(word[..^3], Quantity.Acceleration),
        _ when word.EndsWith("/s") => Length(word[..^2], Quantity.Velocity),
        _ => Length(word, Quantity.Displacement),
    };

    private static Unit? Length(string word, Quantity quantity) => word switch
    {
        "m" => new(quantity, 1),
        "cm" => new(quantity, 1e-2),
        "mm" => new(quantity, 1e-3),
        "um" => new(quantity, 1e-6),
        "nm" => new(quantity, 1e-9),
        "in" or "inch" => new(quantity, InchM),
        "ft" => new(quantity, 12 * InchM),
        _ => null,
    };
}
