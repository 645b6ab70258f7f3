using Grpc.Core;
using Grpc.Core.Interceptors;
using ZikaCluster.Engine.Compiler;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway;

/// <summary>Gives the cluster's faults their gRPC status, so that clients know which calls to retry.</summary>
internal sealed class FaultInterceptor : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    )
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception error) when (RefusalFor(error, context.CancellationToken) is { } refusal)
        {
            throw refusal;
        }
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    )
    {
        try
        {
            await continuation(request, responseStream, context);
        }
        catch (Exception error) when (RefusalFor(error, context.CancellationToken) is { } refusal)
        {
            throw refusal;
        }
    }

    public static RpcException? RefusalFor(Exception error, CancellationToken cancellation = default) =>
        error switch
        {
            RpcException => null,
            BacklogFullException full => RpcErrors.Busy(Findings.BacklogFull(full.Limit)),
            _ when cancellation.IsCancellationRequested => new(Status.DefaultCancelled),
            CodeTooLargeException => RpcErrors.Of(StatusCode.InvalidArgument, error.ToFinding()),
            ServiceException { IsTransient: true } => RpcErrors.Of(StatusCode.Unavailable, error.ToFinding()),
            ServiceException => RpcErrors.Of(StatusCode.FailedPrecondition, error.ToFinding()),
            _ when error.IsTransient() => RpcErrors.NoAnswer(),
            _ => null,
        };
}
