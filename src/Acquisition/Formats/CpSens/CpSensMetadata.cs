using System.Text.Json;

namespace BridgeMonitor.Acquisition.Formats.CpSens;

/// <summary>What a CP-SENS metadata message says of its twin data topic.</summary>
internal sealed record CpSensMetadata(double RateHz, string? Unit, int BytesPerSample)
{
    public static bool Fits(ReadOnlySpan<byte> payload) => payload.IndexOf("\"Analysis chain\""u8) >= 0;

    public static CpSensMetadata Read(ReadOnlyMemory<byte> payload)
    {
        try
        {
            using var document = JsonDocument.Parse(payload);
            var data = document.RootElement.GetProperty("Data");
            var unit = data.GetProperty("Unit"u8).GetString();
            StreamLimits.CheckedUnit(unit, "Data.Unit");

            // A later step of the chain may decimate, so the last rate stated is that of the data.
            var rateHz = document.RootElement.GetProperty("Analysis chain").EnumerateArray()
                .Select(step => step.TryGetProperty("Sampling", out var sampling) ? sampling.GetDouble() : (double?)null)
                .LastOrDefault(rate => rate is not null);
            return new(StreamLimits.CheckedRate(rateHz, "Sampling"), unit, data.GetProperty("Type").GetString() switch
            {
                "float" => sizeof(float),
                "double" => sizeof(double),
                _ => throw new InputException("Data.Type must be float or double"),
            });
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException("CP-SENS metadata must be JSON with Data.Type, Data.Unit and a Sampling in its Analysis chain");
        }
    }
}
