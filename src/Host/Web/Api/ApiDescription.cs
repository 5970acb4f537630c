using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace BridgeMonitor.Host.Web.Api;

/// <summary>Makes the routes speak the project's JSON dialect, and has their OpenAPI description say so.</summary>
internal static class ApiDescription
{
    public const string Path = "/api/openapi.json";

    public static void AddTo(IServiceCollection services)
    {
        services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(http =>
        {
            var options = http.SerializerOptions;
            (options.PropertyNamingPolicy, options.DefaultIgnoreCondition) = (Json.Options.PropertyNamingPolicy, Json.Options.DefaultIgnoreCondition);
            options.NumberHandling = Json.Options.NumberHandling;
            options.Converters.Add(Json.Options.Converters.Single());
        });
        services.AddOpenApi(options => options.AddDocumentTransformer(DescribeAsync).AddSchemaTransformer(CorrectAsync));
    }

    private static Task DescribeAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken stop)
    {
        document.Info = new()
        {
            Title = "BridgeMonitor",
            Version = StatusReply.ProductVersion,
            Description = "One bridge's monitor. Units are SI, times are UTC, and a key with no value is left out. Keys that end in time_s are Unix seconds.",
        };
        document.Servers = [new() { Url = ".." }];
        document.AddComponent<IOpenApiSecurityScheme>("token", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "The setting http.token, where there is one.",
        });
        document.Security = [[], new() { [new("token", document)] = [] }];
        return Task.CompletedTask;
    }

    private static Task CorrectAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken stop)
    {
        // The generator takes every parameter of a record's constructor as always present, but nulls are left out.
        foreach (var property in context.JsonTypeInfo.Properties.Where(property => property.IsGetNullable))
        {
            schema.Required?.Remove(property.Name);
        }
        // The dialect can spell NaN, so that one such fault cannot take a whole reply down. No result is meant to be one.
        var inner = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type);
        if ((inner ?? context.JsonTypeInfo.Type) is var type && (type == typeof(double) || type == typeof(float)))
        {
            (schema.AnyOf, schema.Type) = (null, inner is null ? JsonSchemaType.Number : JsonSchemaType.Number | JsonSchemaType.Null);
        }
        return Task.CompletedTask;
    }
}
