using BridgeMonitor.Acquisition.Formats.Tables;

namespace BridgeMonitor.Acquisition.Tests.Formats.Tables;

public class FrequencyHistoryTests
{
    private static FrequencyHistory Read(string text)
    {
        using var folder = new TempFolder();
        return FrequencyHistory.Read(folder.Write("history.csv", text), new(), rowStepS: 3600, _ => { });
    }

    [Theory]
    [InlineData("time,air [degC],f1 [Hz]\n2026-03-14T00:00:00Z,1.5,3.945\n2026-03-15T00:00:00Z,,3.951\n")]
    [InlineData("Datum;Temperatur;f1\n14.03.2026;1,5;3,945\n15.03.2026;-999;3,951\n")]
    [InlineData("date,f1,f1_std,air\n20260314,3.945,0.001,1.5\n20260315,3.951,0.001,n/a\n")]
    public void Frequencies_and_weather_are_told_apart(string text)
    {
        var history = Read(text);
        Assert.Equal(["2026-03-14T00:00:00Z", "2026-03-15T00:00:00Z"], history.TimesS.Select(UtcTime.Format));
        Assert.Equal([3.945, 3.951], Assert.Single(history.Frequencies).Values);
        Assert.Equal([1.5, double.NaN], Assert.Single(history.Environment).Values);
    }

    [Theory]
    [InlineData("time,f1 [Hz],f2 [Hz]\n0,3.9 Hz,5.1\n3600,3.8 Hz,5.1\n", "'3.9 Hz' in column 'f1'")]
    [InlineData("time,f1 [Hz]\n46095.000,3.9\n46095.042,3.8\n", "less than a second apart")]
    [InlineData("time,f1 [Hz]\n7200,3.9\n3600,3.8\n0,3.9\n", "oldest first")]
    [InlineData("time,air [degC]\n0,3.9\n3600,3.8\n", "no column holds a frequency")]
    public void A_history_that_could_be_misread_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);
}
