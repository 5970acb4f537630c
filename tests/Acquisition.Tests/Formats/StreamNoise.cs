using CsCheck;

namespace BridgeMonitor.Acquisition.Tests.Formats;

/// <summary>What a bad line does to a stream's bytes.</summary>
internal static class StreamNoise
{
    /// <summary>Copies with a few stretches replaced by noise or by syntax, and sometimes cut short.</summary>
    public static Gen<byte[]> Of(byte[] clean)
    {
        var noise = Gen.OneOf(Gen.Byte, Gen.Char["0123456789.,-e:=\"[]{}\n "].Select(character => (byte)character)).Array[0, 4];
        var edits = Gen.Select(Gen.Int[0, clean.Length], Gen.Int[0, 4], noise).Array[0, 4];
        return Gen.Select(edits, Gen.Int[0, 4 * clean.Length], (changes, kept) =>
        {
            var bytes = clean;
            foreach (var (place, removed, added) in changes)
            {
                var at = Math.Min(place, bytes.Length);
                bytes = [.. bytes[..at], .. added, .. bytes.Skip(at + removed)];
            }
            return bytes.Take(kept).ToArray();
        });
    }

    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Draw<T>(Gen<T> cases, int count)
    {
        var random = new PCG(1, 2026);
        return Enumerable.Range(0, count).Select(index => cases.Generate(random, null, out _));
    }
}
