using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Acquisition.Formats.Text;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Acquisition.Formats;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The <c>input</c> section: what a file leaves unsaid.</summary>
internal sealed record InputSettings : ICheckedSettings
{
    [Description("Samples per second of tables that have no time column.")]
    [Range(1e-6, 1e6)]
    public double? Rate { get; init; }

    [Description("When a table that holds no date starts. Left out, it is the Unix epoch. Further such tables follow on from the first.")]
    public DateTimeOffset? Start { get; init; }

    [Description("The unit of table columns whose heading gives none, such as g or m/s2.")]
    public string? Unit { get; init; }

    [Description("The zone of logger clocks and of dates that state none: a name such as Europe/Berlin, or an offset such as -08:00. Left out, it is UTC.")]
    public string? TimeZone { get; init; }

    [Description("Counts per g of GCDC logs and of table columns in counts. Left out, a log's scale comes from its header, or else from gravity.")]
    [Range(1e-3, 1e12)]
    public double? CountsPerG { get; init; }

    [Description("How to read a date such as 01/02/2024. Needed only where no date in the table settles it.")]
    public DateOrder? DateOrder { get; init; }

    [Description("The decimal mark of tables. Needed only where a number such as 1,234 could be read both ways.")]
    public DecimalMark? DecimalMark { get; init; }

    [Description("The code page of tables that are not Unicode, such as windows-1251 or shift_jis. Left out, it is windows-1252.")]
    public string? Encoding { get; init; }

    public IEnumerable<SettingsProblem> Check()
    {
        if (Unit is not null && !Units.TryParse(Unit, out _))
        {
            yield return new("unit", $"'{Unit}' is not a known unit; use one such as {Units.Examples}");
        }
        if (TimeZone is not null && LocalClock.FindZone(TimeZone) is null)
        {
            yield return new("time_zone", $"'{TimeZone}' is not a zone that this machine knows; use a name such as Europe/Berlin or an offset such as -08:00");
        }
        if (Encoding is not null && TextEncodings.Find(Encoding) is null)
        {
            yield return new("encoding", $"'{Encoding}' is not a known code page; use one such as windows-1252");
        }
    }
}
