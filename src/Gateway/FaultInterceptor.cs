using Grpc.Core;
using Grpc.Core.Interceptors;
using ZikaCluster.Engine.Compiler;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;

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
        catch (Exception error) when (RefusalFor(error, context) is { } refusal)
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
        catch (Exception error) when (RefusalFor(error, context) is { } refusal)
        {
            throw refusal;
        }
    }

    private static RpcException? RefusalFor(Exception error, ServerCallContext context) =>
        error switch
        {
            RpcException => null,
            BacklogFullException => RpcErrors.Busy(error.Message),
            _ when context.CancellationToken.IsCancellationRequested => new(Status.DefaultCancelled),
            CodeTooLargeException => new(new Status(StatusCode.InvalidArgument, error.Message)),
            ServiceException fault => new(
                new Status(fault.IsTransient ? StatusCode.Unavailable : StatusCode.FailedPrecondition, fault.Message)
            ),
            _ when error.IsTransient() => RpcErrors.NoAnswer(),
            _ => null,
        };
}
