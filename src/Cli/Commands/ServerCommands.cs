using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Models.Text;
using ZikaCluster.Silo;

namespace ZikaCluster.Cli.Commands;

/// <summary>The commands that stay up until they are stopped.</summary>
internal static class ServerCommands
{
    private static readonly Option<string> Grpc = Defaulted("--grpc", "Where to serve gRPC", "HOST:PORT", "127.0.0.1:7411");
    private static readonly Option<string> Http = Defaulted(
        "--http",
        "Where to serve the web page, the JSON API and the health checks",
        "HOST:PORT",
        "127.0.0.1:7412"
    );
    private static readonly Option<string> SiloHttp = Defaulted(
        "--http",
        "Where to serve /healthz, /readyz and /metrics",
        "HOST:PORT",
        "127.0.0.1:7413"
    );
    private static readonly Option<string> Advertise = Defaulted(
        "--advertise",
        "The address that the rest of the cluster uses",
        "IP",
        "127.0.0.1"
    );
    private static readonly Option<ushort> SiloPort = Defaulted<ushort>("--silo-port", "The port for other silos", "P", 11111);
    private static readonly Option<ushort> GatewayPort = Defaulted<ushort>("--gateway-port", "The port for gateways", "P", 30000);
    private static readonly Option<string> Monitor = new("--monitor")
    {
        Description = "Where also to serve /healthz, /readyz and /metrics, with no TLS and no token",
        HelpName = "HOST:PORT",
    };
    private static readonly Option<bool> NoToken = new("--no-token")
    {
        Description = "Listen beyond loopback even though ZIKA_TOKEN is not set",
    };

    public static Command Serve() =>
        Staying(
            new Command(
                "serve", "Serve the web page and the API, with a silo in the same process"
            ) { Grpc, Http, Monitor, NoToken },
            parsed => Hosts.Server(new Settings(parsed), FrontDoor(parsed))
        );

    public static Command Gateway() =>
        Staying(new Command("gateway", "Run a cluster's front door") { Grpc, Http, Monitor, NoToken }, parsed =>
            Hosts.ClusterGateway(new Settings(parsed), FrontDoor(parsed))
        );

    public static Command Silo() =>
        Staying(new Command("silo", "Run one of a cluster's workers") { SiloPort, GatewayPort, Advertise, SiloHttp }, parsed =>
        {
            var listening = new Listening(Grpc: null, EndPointOf(parsed, SiloHttp));
            return Hosts.ClusterSilo(new Settings(parsed), listening, EndpointsOf(parsed));
        });

    private static Command Staying(Command command, Func<ParseResult, WebApplication> build)
    {
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using WebApplication server = build(parsed);
                try
                {
                    await server.StartAsync(cancellation);
                }
                catch (Exception error)
                    when (error is IOException or SocketException or Microsoft.AspNetCore.Connections.AddressInUseException)
                {
                    throw new CommandException(
                        $"cannot listen: {error.Message.TrimEnd('.')}. Choose other addresses or ports",
                        ExitCode.Failed
                    );
                }
                catch (OtherDatabaseException error)
                {
                    throw new CommandException(error.Message, ExitCode.Failed);
                }
                catch (StackExchange.Redis.RedisException)
                {
                    throw new CommandException(
                        "cannot use Redis; check --redis, its password, and that it is running",
                        ExitCode.Failed
                    );
                }

                Console.WriteLine(Announcement([.. server.Urls]));
                await server.WaitForShutdownAsync(cancellation);
                return ExitCode.Done;
            }
        );
        return command;
    }

    private static string Announcement(string[] urls) =>
        urls switch
        {
            [var grpc, var http, var monitor] => $"Serving gRPC on {grpc} and HTTP on {http} and monitoring on {monitor}",
            [var grpc, var http] => $"Serving gRPC on {grpc} and HTTP on {http}",
            _ => $"Serving HTTP on {urls[0]}",
        };

    private static Listening FrontDoor(ParseResult parsed)
    {
        var listening = new Listening(EndPointOf(parsed, Grpc), EndPointOf(parsed, Http), Settings.Token, Settings.Certificate)
        {
            Monitor = parsed.GetValue(Monitor) is null ? null : EndPointOf(parsed, Monitor),
        };
        return listening.Token is not null || parsed.GetValue(NoToken) || listening.IsLoopback
            ? listening
            : throw new CommandException(
                "anyone who can reach that address could use it; set ZIKA_TOKEN, or pass --no-token if that is meant"
            );
    }

    private static SiloEndpoints EndpointsOf(ParseResult parsed) =>
        IPAddress.TryParse(parsed.GetValue(Advertise), out IPAddress? address) && parsed.GetValue(SiloPort) > 0
            ? new SiloEndpoints(address, parsed.GetValue(SiloPort), parsed.GetValue(GatewayPort))
            : throw new CommandException("--advertise must be one of this machine's IP addresses, and --silo-port above 0");

    private static Option<T> Defaulted<T>(string flag, string description, string placeholder, T fallback) =>
        new(flag)
        {
            Description = description,
            HelpName = placeholder,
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
