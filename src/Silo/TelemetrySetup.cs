using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry;
using OpenTelemetry.Resources;
using ZikaCluster.Grains;

namespace ZikaCluster.Silo;

internal static class TelemetrySetup
{
    /// <summary>Exports only if OpenTelemetry's own variable names a collector. Its other variables apply as usual.</summary>
    public static void AddTelemetry(this IHostApplicationBuilder builder)
    {
        if (Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is not { Length: > 0 })
        {
            return;
        }

        builder.Configuration.AddInMemoryCollection(
            Environment
                .GetEnvironmentVariables()
                .Keys.Cast<string>()
                .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
                .ToDictionary(name => name, Environment.GetEnvironmentVariable)
        );
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService("zika", serviceVersion: Release.Version).AddEnvironmentVariableDetector()
            )
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name))
            .WithTracing(traces => traces.AddSource(Telemetry.Name))
            .UseOtlpExporter();
    }
}
