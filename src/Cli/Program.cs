using System.CommandLine;
using System.Text;
using Grpc.Core;
using ZikaCluster.Cli;
using ZikaCluster.Cli.Commands;
using ZikaCluster.Storage;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
ParseResult parsed = AllCommands
    .Create()
    .Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
try
{
    int code = await parsed.InvokeAsync(
        new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(45),
            Output = parsed.Errors.Count > 0 ? Console.Error : Console.Out,
        }
    );
    return parsed.Errors.Count > 0 && code != ExitCode.Done ? ExitCode.BadInput : code;
}
catch (Exception error) when (error is OperationCanceledException or RpcException { StatusCode: StatusCode.Cancelled })
{
    return ExitCode.Interrupted;
}
catch (Exception error)
{
    (int code, string message) = error switch
    {
        CommandException refusal => (refusal.ExitCode, refusal.Message),
        RpcException { StatusCode: StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.AlreadyExists } rpc => (
            ExitCode.BadInput,
            rpc.Status.Detail
        ),
        RpcException { StatusCode: StatusCode.Unavailable, Status.DebugException: { } cause } => (
            ExitCode.Failed,
            $"cannot reach the server: {cause.Message.TrimEnd('.')}. Check --server, and that it names the gRPC port"
        ),
        RpcException rpc => (ExitCode.Failed, rpc.Status.Detail),
        StoreException or IOException or UnauthorizedAccessException => (ExitCode.Failed, error.Message),
        _ => (ExitCode.Failed, $"an unexpected {error.GetType().Name} stopped the command: {error.Message}"),
    };
    Console.Error.WriteLine($"zika: {message}");
    return code;
}

// ASP.NET would otherwise make it public, and a public type is a promise.
internal sealed partial class Program;
