using System.Threading.Channels;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Analyses;
using ZikaCluster.Gateway.Catalog;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Gateway.Tracks;

namespace ZikaCluster.Gateway.InProcess;

/// <summary>
/// Takes a gRPC client's calls straight to the endpoints in its own process. A command then starts no web server, so it starts
/// sooner, and opens no port that others on the machine could reach.
/// </summary>
internal sealed class DirectCalls(IServiceProvider services) : CallInvoker
{
    // Enough for the gateway to work ahead, and few enough to bound memory.
    private const int MessagesAhead = 2;

    private static readonly FaultInterceptor Faults = new();

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    ) =>
        new(
            Task.Run(() =>
                Faults.UnaryServerHandler(
                    request,
                    new DirectContext(method, options.CancellationToken),
                    Handler<UnaryServerMethod<TRequest, TResponse>>(method)
                )
            ),
            Task.FromResult(Metadata.Empty),
            () => Status.DefaultSuccess,
            () => Metadata.Empty,
            () => { }
        );

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    ) => AsyncUnaryCall(method, host, options, request).GetAwaiter().GetResult();

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    )
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);
        var pipe = new Pipe<TResponse>(stop.Token);
        pipe.Fill(() =>
            Faults.ServerStreamingServerHandler(
                request,
                pipe,
                new DirectContext(method, stop.Token),
                Handler<ServerStreamingServerMethod<TRequest, TResponse>>(method)
            )
        );
        Task<Metadata> headers = Task.FromResult(Metadata.Empty);
        return new(pipe, headers, () => Status.DefaultSuccess, () => Metadata.Empty, stop.Cancel);
    }

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    ) => throw new NotSupportedException("The API takes no streams.");

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    ) => throw new NotSupportedException("The API takes no streams.");

    private T Handler<T>(IMethod method)
        where T : Delegate
    {
        // Service descriptors would name these, but building them takes longer than the call.
        Type endpoint = method.ServiceName switch
        {
            $"zika.v1.{nameof(JobService)}" => typeof(JobEndpoint),
            $"zika.v1.{nameof(TrackService)}" => typeof(TrackEndpoint),
            $"zika.v1.{nameof(AnalysisService)}" => typeof(AnalysisEndpoint),
            $"zika.v1.{nameof(ModelService)}" => typeof(ModelEndpoint),
            _ => throw new NotSupportedException($"There is no service {method.ServiceName}."),
        };
        return endpoint.GetMethod(method.Name)!.CreateDelegate<T>(ActivatorUtilities.CreateInstance(services, endpoint));
    }

    private sealed class Pipe<T>(CancellationToken stop) : IServerStreamWriter<T>, IAsyncStreamReader<T>
    {
        private readonly Channel<T> _messages = Channel.CreateBounded<T>(MessagesAhead);
        private Task _filling = Task.CompletedTask;

        public T Current { get; private set; } = default!;

        public WriteOptions? WriteOptions { get; set; }

        public void Fill(Func<Task> write)
        {
            _filling = Task.Run(write);
            _filling.ContinueWith(_ => _messages.Writer.Complete(), TaskScheduler.Default);
        }

        public Task WriteAsync(T message) => WriteAsync(message, stop);

        public Task WriteAsync(T message, CancellationToken cancellationToken) =>
            _messages.Writer.WriteAsync(message, cancellationToken).AsTask();

        public async Task<bool> MoveNext(CancellationToken cancellationToken)
        {
            if (await _messages.Reader.WaitToReadAsync(cancellationToken) && _messages.Reader.TryRead(out T? message))
            {
                Current = message;
                return true;
            }

            await _filling;
            return false;
        }
    }
}
