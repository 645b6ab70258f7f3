using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace ZikaCluster.Gateway.Capacity;

/// <summary>Bounds the calls that are open, and the bytes of their requests. The health checks always pass.</summary>
internal static class Intake
{
    public static void UseIntake(this IApplicationBuilder app)
    {
        GatewayCapacity capacity = app.ApplicationServices.GetRequiredService<GatewayCapacity>();
        app.Use((context, next) => Access.IsHealthCheck(context.Request) ? next(context) : Admit(context, next, capacity));
    }

    private static async Task Admit(HttpContext context, RequestDelegate next, GatewayCapacity capacity)
    {
        using IDisposable? place = capacity.Calls.TryTake();
        if (place is null)
        {
            await EarlyRefusal.Send(context, capacity.Calls.Refusal());
            return;
        }

        await using var body = new CountedBody(context.Request.Body, capacity.RequestBytes);
        context.Request.Body = body;
        await next(context);
    }
}
