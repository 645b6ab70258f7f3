using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Commands;

internal static class ServeCommand
{
    private static readonly Option<string> Grpc = Address("--grpc", "Where to serve gRPC", "127.0.0.1:7411");
    private static readonly Option<string> Http = Address("--http", "Where to serve /healthz and /readyz", "127.0.0.1:7412");

    public static Command Create()
    {
        var command = new Command("serve", "Run a silo and a gateway in one process, until stopped") { Grpc, Http };
        command.SetAction(Serve);
        return command;
    }

    private static async Task<int> Serve(ParseResult parsed, CancellationToken cancellation)
    {
        WebApplication server;
        try
        {
            server = await Hosts.StartServer(new Settings(parsed), EndPointOf(parsed, Grpc), EndPointOf(parsed, Http));
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new CommandException(
                $"cannot listen: {error.Message} Choose other addresses with --grpc and --http",
                ExitCode.Failed
            );
        }

        await using (server)
        {
            Console.WriteLine($"Serving gRPC on {server.Urls.First()} and HTTP on {server.Urls.Last()}");
            await server.WaitForShutdownAsync(cancellation);
        }

        return ExitCode.Done;
    }

    private static Option<string> Address(string flag, string description, string fallback) =>
        new(flag)
        {
            Description = description,
            HelpName = "HOST:PORT",
            DefaultValueFactory = _ => fallback,
        };

    private static IPEndPoint EndPointOf(ParseResult parsed, Option<string> option)
    {
        string text = parsed.GetRequiredValue(option);
        int colon = text.LastIndexOf(':');
        string host = text[..Math.Max(colon, 0)];
        return
            colon > 0
            && IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out IPAddress? address)
            && ushort.TryParse(text[(colon + 1)..], CultureInfo.InvariantCulture, out ushort port)
            ? new IPEndPoint(address, port)
            : throw new CommandException(
                $"{option.Name} must be an IP address and a port, such as 127.0.0.1:7411, not {Wording.Quote(text)}"
            );
    }
}
