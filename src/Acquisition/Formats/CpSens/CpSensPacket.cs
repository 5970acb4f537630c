using System.Buffers.Binary;

namespace BridgeMonitor.Acquisition.Formats.CpSens;

/// <summary>A CP-SENS data message: a little-endian descriptor, then the samples of one channel.</summary>
/// <param name="Counter">Samples since the acquisition began.</param>
internal sealed record CpSensPacket(long WholeS, double FractionS, long Counter, byte[] Body)
{
    private const int DescriptorBytes = 28;

    public double TimeS => WholeS + FractionS;

    // Text never has a zero for its second byte.
    public static bool Fits(ReadOnlySpan<byte> payload) => payload is [>= DescriptorBytes, 0, _, 0, ..];

    public static CpSensPacket Read(ReadOnlySpan<byte> payload)
    {
        var length = payload.Length < DescriptorBytes ? 0 : BinaryPrimitives.ReadUInt16LittleEndian(payload);
        if (length < DescriptorBytes || length >= payload.Length)
        {
            throw new InputException($"a CP-SENS data message is a binary descriptor of at least {DescriptorBytes} bytes and then samples; this is not");
        }
        var wholeS = BinaryPrimitives.ReadUInt64LittleEndian(payload[4..]);
        // The format's own example has more than a second of nanoseconds, so they are simply added.
        var fractionS = BinaryPrimitives.ReadUInt64LittleEndian(payload[12..]) / 1e9;
        StreamLimits.CheckedTime(wholeS + fractionS, "the descriptor's time");
        return new((long)wholeS, fractionS, BinaryPrimitives.ReadInt64LittleEndian(payload[20..]), payload[length..].ToArray());
    }

    /// <summary>The rate that the counter and the stamps imply, if this packet comes within a minute after the other.</summary>
    public double? RateSince(CpSensPacket earlier)
    {
        // Seconds and fractions are subtracted apart, since their sum is only good to a quarter of a microsecond.
        var elapsedS = WholeS - earlier.WholeS + (FractionS - earlier.FractionS);
        var rateHz = ((double)Counter - earlier.Counter) / elapsedS;
        return elapsedS is > 0 and <= 60 && rateHz is >= StreamLimits.LowestRateHz and <= StreamLimits.HighestRateHz ? rateHz : null;
    }

    public double[] Samples(int bytesPerSample)
    {
        if (Body.Length % bytesPerSample != 0)
        {
            throw new InputException($"{Body.Length} bytes follow the descriptor, which is not a whole number of {bytesPerSample}-byte samples");
        }
        var samples = new double[Body.Length / bytesPerSample];
        for (var index = 0; index < samples.Length; index++)
        {
            var bytes = Body.AsSpan(index * bytesPerSample);
            samples[index] = StreamLimits.CheckedValue(bytesPerSample == sizeof(float)
                ? BinaryPrimitives.ReadSingleLittleEndian(bytes)
                : BinaryPrimitives.ReadDoubleLittleEndian(bytes));
        }
        return samples;
    }
}
