using System.Text.Json;
using Spectre.Console;

namespace BridgeMonitor.Host.Commands;

/// <summary>A command's standard output: tables for people, or one JSON document.</summary>
internal sealed class Output(bool json)
{
    private const int RedirectedWidth = 200;
    private static readonly JsonSerializerOptions Indented = new(Json.Options) { WriteIndented = true };

    /// <summary>Prints the document under <c>--json</c>, and nothing otherwise.</summary>
    public void Document(object document)
    {
        if (json)
        {
            Console.WriteLine(JsonSerializer.Serialize(document, Indented));
        }
    }

    /// <summary>Prints a line for people; under <c>--json</c> it goes to standard error.</summary>
    public void Line(string text) => (json ? Console.Error : Console.Out).WriteLine(Printable(text));

    /// <summary>Prints a table, except under <c>--json</c>.</summary>
    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        if (json)
        {
            return;
        }
        var table = new Table().Border(TableBorder.Simple);
        foreach (var heading in headings)
        {
            table.AddColumn(new TableColumn(new Text(Printable(heading))));
        }
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }
        if (Console.IsOutputRedirected)
        {
            AnsiConsole.Profile.Width = RedirectedWidth;
        }
        AnsiConsole.Write(table);
    }

    public static void Warn(string text) => Console.Error.WriteLine($"warning: {Printable(text)}");

    public static void Progress(string text) => Console.Error.WriteLine(Printable(text));

    // Names come from users' files, and must not be able to drive the terminal.
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));
}
