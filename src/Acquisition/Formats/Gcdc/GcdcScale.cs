namespace BridgeMonitor.Acquisition.Formats.Gcdc;

/// <summary>Finds a log's counts per g, and checks it against gravity.</summary>
internal static class GcdcScale
{
    /// <summary>Cheap sensors have offsets of a few hundredths of g.</summary>
    private const double Tolerance = 0.06;

    /// <summary>The X6, X16 and X2-2 scales, then those of the ADXL355 chip.</summary>
    private static readonly double[] Known = [340, 1024, 2048, 5440, 6554, 13108, 16384, 64000, 128000, 256000];

    /// <param name="first">The log's first rows, in counts.</param>
    public static double CountsPerG(SampleBlock first, GcdcHeader header, InputSettings settings, string file, Action<string> warn)
    {
        var gravity = Gravity(first);
        double[] stated = (settings.CountsPerG ?? header.CountsPerG) is { } given ? [given] : ScalesOf(header);
        if (stated.Length > 0)
        {
            var scale = Nearest(stated, gravity ?? stated[0]);
            if (Math.Abs(gravity / scale - 1 ?? 0) > Tolerance)
            {
                warn($"{file}: at {scale} counts per g, gravity reads {gravity / scale:F2} g. Check the logger's gain, or set input.counts_per_g");
            }
            return scale;
        }
        if (gravity is not { } measured)
        {
            throw new InputException(file,
                "the header does not give the scale, and the first rows show no steady gravity; give it with --counts-per-g or input.counts_per_g");
        }
        var known = Nearest(Known, measured);
        var snapped = Math.Abs(measured / known - 1) <= Tolerance;
        warn(snapped
            ? $"logger {header.Serial}: its header gives no scale. Gravity points to {known} counts per g, which is used; input.counts_per_g overrides it"
            : $"{file}: its header gives no scale. Gravity reads {measured:F0} counts, which is no known scale but is taken as 1 g; set input.counts_per_g");
        return snapped ? known : measured;
    }

    /// <summary>Where the sensor clips, for the scales whose range is known.</summary>
    public static double? FullScaleG(double countsPerG) => countsPerG switch
    {
        340 or 5440 => 6,
        1024 => 2,
        2048 => 16,
        64000 or 128000 or 256000 => (1 << 19) / countsPerG,
        _ => null,
    };

    /// <summary>An X6 writes 12 or 16 bits and does not say which, so gravity picks.</summary>
    private static double[] ScalesOf(GcdcHeader header) => (header.Model.ToUpperInvariant(), header.Gain) switch
    {
        (['X', '2', '-', '2', ..], "high") => [13108],
        (['X', '2', '-', '2', ..], "low") => [6554],
        (['X', '1', '6', ..], _) => [2048],
        (['X', '6', ..], "low") => [340, 5440],
        (['X', '6', ..], "high") => [1024, 16384],
        _ => [],
    };

    private static double Nearest(double[] scales, double counts) => scales.MinBy(scale => Math.Abs(Math.Log(scale / counts)));

    /// <summary>The size of the mean vector in the quietest second; null where even that second shakes by half as much.</summary>
    private static double? Gravity(SampleBlock rows)
    {
        const int FewestRows = 4;
        var times = rows.TimesS!;
        var (leastVariance, gravity) = (double.MaxValue, 0.0);
        for (int first = 0, next = 1; next <= times.Length; next++)
        {
            if (next == times.Length ? first == 0 : times[next] - times[first] >= 1 && next - first >= FewestRows)
            {
                var (variance, meanSquared) = (0.0, 0.0);
                foreach (var axis in rows.Samples)
                {
                    var second = axis.AsSpan(first..next);
                    var (sum, squares) = (0.0, 0.0);
                    foreach (var count in second)
                    {
                        (sum, squares) = (sum + count, squares + count * count);
                    }
                    meanSquared += sum * sum / second.Length / second.Length;
                    variance += squares / second.Length - sum * sum / second.Length / second.Length;
                }
                (leastVariance, gravity) = variance < leastVariance ? (variance, Math.Sqrt(meanSquared)) : (leastVariance, gravity);
                first = next;
            }
        }
        return gravity >= 1 && 4 * leastVariance < gravity * gravity ? gravity : null;
    }
}
