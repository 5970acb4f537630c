using System.Buffers;
using System.Text;
using System.Text.Json;

namespace BridgeMonitor.Storage.Database;

/// <summary>A point's numbers and words as one JSON object, which <c>sqlite3</c> can query as it stands.</summary>
internal static class PointFields
{
    public static string Write(TrendPoint point)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            foreach (var (name, value) in point.Fields)
            {
                json.WriteNumber(name, value);
            }
            foreach (var (name, text) in point.Text?.Where(field => !point.Fields.ContainsKey(field.Key)) ?? [])
            {
                json.WriteString(name, text);
            }
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static (Dictionary<string, double> Numbers, Dictionary<string, string>? Text) Read(string fields)
    {
        var numbers = new Dictionary<string, double>();
        Dictionary<string, string>? text = null;
        using var document = JsonDocument.Parse(fields);
        foreach (var field in document.RootElement.EnumerateObject())
        {
            if (field.Value.ValueKind == JsonValueKind.Number)
            {
                numbers[field.Name] = field.Value.GetDouble();
            }
            else
            {
                (text ??= [])[field.Name] = field.Value.GetString()!;
            }
        }
        return (numbers, text);
    }
}
