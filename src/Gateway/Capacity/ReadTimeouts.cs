using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace ZikaCluster.Gateway.Capacity;

/// <summary>Breaks off a reply that its caller has stopped reading. No status can be sent, since it would not be read.</summary>
internal sealed class ReadTimeouts : Interceptor
{
    /// <summary>Waits for a write to a caller.</summary>
    public static async Task Await(HttpContext context, Task write)
    {
        if (!write.IsCompleted)
        {
            TimeSpan timeout = context.RequestServices.GetRequiredService<GatewayCapacity>().ReadTimeout;
            await write.WaitAsync(timeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (!write.IsCompleted)
        {
            context.Abort();
            await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // The server signals this a moment after the abort, and the call then ends as if its caller had left.
            await Task.Delay(Timeout.Infinite, context.RequestAborted);
        }

        await write;
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    ) => continuation(request, new Writer<TResponse>(responseStream, context.GetHttpContext()), context);

    private sealed class Writer<T>(IServerStreamWriter<T> inner, HttpContext context) : IServerStreamWriter<T>
    {
        public WriteOptions? WriteOptions
        {
            get => inner.WriteOptions;
            set => inner.WriteOptions = value;
        }

        public Task WriteAsync(T message) => Await(context, inner.WriteAsync(message));

        public Task WriteAsync(T message, CancellationToken cancellationToken) =>
            Await(context, inner.WriteAsync(message, cancellationToken));
    }
}
