using BridgeMonitor.Host.Daemon;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BridgeMonitor.Host.Web.Api;

/// <summary>Why a request was refused.</summary>
internal sealed record ApiError(string Error);

/// <summary>A request for something that is not there, answered with 404.</summary>
internal sealed class NotFoundException(string message) : InputException(message);

/// <summary>Every route under <c>/api</c>. The OpenAPI description is made from this list and the types of the replies.</summary>
internal static class ApiRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api").WithTags("bridge")
            .WithMetadata(new ProducesResponseTypeMetadata(StatusCodes.Status400BadRequest, typeof(ApiError), ["application/json"]));
        Get("/status", "getStatus", (Gateway gateway) => StatusReply.Of(gateway), "Whether the bridge is fine, in words, and how fresh the data is.");
        Get("/gateway", "getGateway", (Gateway gateway) => GatewayReply.Of(gateway), "Sources, deliveries, windows and input that was set aside.");
        Get("/sensors", "getSensors", (Gateway gateway) => SensorsReply.Of(gateway.Context), "The health of each channel.");
        Get("/signal", "getSignal", SignalRoutes.Signal, "The last minute of samples, thinned to their envelope.");
        Get("/spectra", "getSpectra", SignalRoutes.Spectra, "Power spectral densities of the last minute of samples.");
        Get("/modes", "getModes", (Gateway gateway) => ModesReply.Of(gateway.Context.Store), "The newest window's modes and stabilisation diagram.");
        Get("/structure", "getStructure", (Gateway gateway) => StructureReply.Of(gateway.Context), "The model's outline, and the change of each stiffness.");
        Get("/series", "listSeries", TrendRoutes.List, "Every stored series, with the time that it covers.");
        Get("/trends/{measurement}", "getTrends", TrendRoutes.Read, "The series of one measurement over a range, thinned for drawing.");
        Get("/alerts", "listAlerts", AlertRoutes.List, "Alerts, the open ones first, and the silences in force.");
        Get("/alerts/{id}", "getAlert", AlertRoutes.Find, "One alert with its evidence.").MayBeMissing();
        api.MapPost("/alerts/{id}/acknowledge", AlertRoutes.Acknowledge).WithName("acknowledgeAlert").MayBeMissing()
            .WithSummary("Stops an alert's reminders, and tells the subscribers who has it in hand.");
        Get("/events", "listEvents", EventRoutes.List, "Earthquakes, the newest first.");
        Get("/events/{id}", "getEvent", EventRoutes.Find, "One earthquake's report.").MayBeMissing();
        Get("/events/{id}/signal", "getEventSignal", EventRoutes.Signal, "One earthquake's record, thinned to its envelope.").MayBeMissing();
        Get("/events/{id}/report", "getEventPage", EventRoutes.Page, "One earthquake's report as a page that stands alone.")
            .Produces<string>(contentType: "text/html").MayBeMissing();

        RouteHandlerBuilder Get(string path, string name, Delegate handler, string summary) => api.MapGet(path, handler).WithName(name).WithSummary(summary);
    }

    /// <summary>Middleware that gives every refusal the form of an <see cref="ApiError"/>.</summary>
    public static async Task ExplainErrorsAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed })
            {
                await RefuseAsync(context.Response, context.Response.StatusCode, "There is no such route. /api/openapi.json lists them.");
            }
        }
        catch (InputException e)
        {
            await RefuseAsync(context.Response, e is NotFoundException ? StatusCodes.Status404NotFound : StatusCodes.Status400BadRequest, e.Message);
        }
        catch (BadHttpRequestException e)
        {
            await RefuseAsync(context.Response, e.StatusCode, e.Message);
        }
    }

    public static Task RefuseAsync(HttpResponse response, int status, string reason)
    {
        response.StatusCode = status;
        return response.WriteAsJsonAsync(new ApiError(reason), Json.Options);
    }

    private static RouteHandlerBuilder MayBeMissing(this RouteHandlerBuilder route) => route.Produces<ApiError>(StatusCodes.Status404NotFound);
}
