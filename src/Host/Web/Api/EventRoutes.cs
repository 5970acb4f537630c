using System.ComponentModel;
using BridgeMonitor.Host.Daemon;
using BridgeMonitor.Host.Pipeline;
using BridgeMonitor.Host.Reports;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Storage.Database;
using Microsoft.AspNetCore.Http;

namespace BridgeMonitor.Host.Web.Api;

internal sealed record EventSummary(
    string Id, DateTime Start, bool StartApproximate, double? PeakGroundAcceleration, double? PeakStructureAcceleration, string Summary);

internal sealed record EventList(IReadOnlyList<EventSummary> Events);

internal static class EventRoutes
{
    public static EventList List(
        Gateway gateway,
        [Description(QueryValues.TimeHelp)] string? from,
        [Description(QueryValues.TimeHelp)] string? to,
        [Description(QueryValues.LimitHelp)] int limit = 100)
    {
        var (fromS, toS) = QueryValues.Range(from, to);
        var stored = gateway.Context.Store.Events.Search(new EventQuery { FromS = fromS, ToS = toS, Most = QueryValues.Count("limit", limit) });
        return new([.. stored.Select(quake => Json.Read<EventReport>(quake.ReportJson)).Select(report =>
            new EventSummary(report.Id, report.Start, report.StartApproximate, report.PeakGroundAcceleration, report.PeakStructureAcceleration, report.Summary()))]);
    }

    public static EventReport Find(Gateway gateway, string id) =>
        StoredReports.Find(gateway.Context.Store, id) ?? throw new NotFoundException($"There is no event '{id}'.");

    public static IResult Page(Gateway gateway, string id, HttpResponse response)
    {
        var page = EventPage.Of(Find(gateway, id), gateway.Context.Store.Events.Record(id));
        // It carries its own style sheet, so that it can be saved and mailed, and needs no script.
        response.Headers.ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
        return Results.Text(page.ToString(), "text/html; charset=utf-8");
    }

    public static SignalReply Signal(Gateway gateway, string id, [Description(QueryValues.PointsHelp)] int points = 1000) =>
        SignalReply.Of(gateway.Context.Store.Events.Record(id) ?? throw new NotFoundException($"There is no record of an event '{id}'."), points);
}
