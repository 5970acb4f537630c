using BridgeMonitor.Storage.Journaling;

namespace BridgeMonitor.Storage.Tests;

internal static class Examples
{
    public const double T0 = 1767225600;

    public static TrendPoint Mode(double timeS, double frequencyHz, string name = "1") =>
        TrendPoint.Of("mode", timeS, ("frequency_hz", frequencyHz)).Tagged("mode", name);

    public static Alert Alert(string id, AlertState state = AlertState.Raised) => new()
    {
        Id = id,
        Site = "demo",
        Kind = AlertKind.StiffnessChange,
        Severity = AlertSeverity.Warning,
        State = state,
        Time = UtcTime.ToDate(T0),
        Onset = UtcTime.ToDate(T0 - 600),
        Message = "The pier is 12% softer.",
        Cause = "stiffness-change/pier",
        Parameter = "pier",
        ChangePercent = -12,
    };

    /// <summary>A block whose samples all equal its number, and which starts that many seconds after <see cref="T0"/>.</summary>
    public static SampleBlock Block(int number, int length = 10) =>
        new([new Channel("deck.z", Quantity.Acceleration) { Sensor = "deck" }], T0 + number, length, [[.. Enumerable.Repeat((double)number, length)]]);

    /// <summary>Stores the blocks one by one, each flushed at once.</summary>
    public static async Task StoreAsync(this Journal journal, params IEnumerable<SampleBlock> blocks)
    {
        foreach (var block in blocks)
        {
            await await journal.WriteAsync(block with { EndsFile = true }, CancellationToken.None);
        }
    }

    public static IEnumerable<SampleBlock> Blocks(int first, int count, int length = 10) =>
        Enumerable.Range(first, count).Select(number => Block(number, length));

    public static void NoWarning(string warning) => Assert.Fail(warning);
}
