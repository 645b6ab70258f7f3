using System.CommandLine;
using System.Reflection;
using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Commands;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Promises;

/// <summary>A program written against one release works with every later one. surface.txt lists what it may rely on.</summary>
public sealed partial class SurfaceTests
{
    private static readonly string Promised = Repository.PathOf("tests/Promises/surface.txt");
    private static readonly FileDescriptor[] Protos =
    [
        .. typeof(Job)
            .Assembly.GetExportedTypes()
            .Select(type => type.GetProperty("Descriptor")?.GetValue(null))
            .OfType<FileDescriptor>(),
    ];

    [Fact]
    public async Task Nothing_that_was_promised_is_gone_or_changed_and_nothing_new_is_unlisted()
    {
        string[] present =
        [
            .. Protos.SelectMany(file =>
                file.MessageTypes.SelectMany(Fields)
                    .Concat(file.EnumTypes.SelectMany(Values))
                    .Concat(file.Services.SelectMany(Calls))
            ),
            .. Routes().Select(route => $"route {route.Verb} /v1/{route.Path} {route.Rpc}".TrimEnd()),
            .. Directory
                .GetFiles(AppContext.BaseDirectory, "ZikaCluster.*.dll")
                .Where(path => !path.Contains(".Tests."))
                .Select(Assembly.LoadFrom)
                .Append(typeof(AllCommands).Assembly)
                .SelectMany(assembly => assembly.GetExportedTypes())
                .Select(type => $"type {type.FullName}"),
            .. Commands(AllCommands.Create(), "zika"),
            .. Schemas.Keys("model").Select(key => $"model key {key}"),
            .. Schemas.Keys(ScenarioKeys.All.Schema()).Select(key => $"scenario key {key}"),
            .. await Columns(),
        ];
        if (Environment.GetEnvironmentVariable("PROMISE_MORE") is not null)
        {
            string[] all = [.. File.ReadLines(Promised), .. present, .. Codes()];
            File.WriteAllLines(Promised, [.. all.Distinct().Order(StringComparer.Ordinal)]);
        }

        // A code may be unlisted for a time, but one that is listed never goes.
        Assert.Empty(File.ReadLines(Promised).Except([.. present, .. Codes()]));
        Assert.True(
            !present.Except(File.ReadLines(Promised)).Any(),
            $"run with PROMISE_MORE=1 to promise these: {string.Join('\n', present.Except(File.ReadLines(Promised)))}"
        );
    }

    [Fact]
    public void Every_RPC_has_a_route_and_every_route_is_in_the_manual()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/api.md"));

        Assert.Empty(
            Protos
                .SelectMany(file => file.Services)
                .SelectMany(service => service.Methods)
                .Select(method => method.Name)
                .Except(Routes().Select(route => route.Rpc))
        );
        Assert.All(Routes(), route => Assert.Contains($"`{route.Verb} /v1/{route.Path}`", manual));
    }

    private static IEnumerable<string> Codes() =>
        typeof(Findings)
            .GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Where(method => method.ReturnType == typeof(ZikaCluster.Models.Text.Finding))
            .Select(method => $"code {Keywords.OfName(method.Name)}");

    private static IEnumerable<string> Fields(MessageDescriptor message) =>
        message
            .Fields.InFieldNumberOrder()
            .Select(field =>
                $"field {field.FullName} = {field.FieldNumber} {(field.IsRepeated ? "repeated " : "")}"
                + $"{TypeName(field)} {field.ContainingOneof?.Name}".TrimEnd()
            )
            .Concat(message.NestedTypes.SelectMany(Fields))
            .Concat(message.EnumTypes.SelectMany(Values));

    private static string TypeName(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.Message => field.MessageType.FullName,
            FieldType.Enum => field.EnumType.FullName,
            _ => $"{field.FieldType}",
        };

    private static IEnumerable<string> Values(EnumDescriptor type) =>
        type.Values.Select(value => $"value {value.FullName} = {value.Number}");

    private static IEnumerable<string> Calls(ServiceDescriptor service) =>
        service.Methods.Select(method =>
            $"rpc {method.FullName}({method.InputType.FullName}) {(method.IsServerStreaming ? "stream " : "")}{method.OutputType.FullName}"
        );

    private static IEnumerable<(string Verb, string Path, string Rpc)> Routes() =>
        Route()
            .Matches(File.ReadAllText(Repository.PathOf("src/Gateway/Http/JsonRoutes.cs")))
            .Select(match => (match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value));

    private static IEnumerable<string> Commands(Command command, string path) =>
        [
            $"command {path}",
            .. command.Arguments.Select(
                (argument, place) =>
                    $"command {path} argument {place + 1} {(argument.Arity.MinimumNumberOfValues > 0 ? "required" : "optional")}"
            ),
            .. command.Options.Select(option =>
                $"command {path} {option.Name}{(option.Arity.MinimumNumberOfValues > 0 ? " VALUE" : "")}"
            ),
            .. command.Subcommands.SelectMany(child => Commands(child, $"{path} {child.Name}")),
        ];

    private static async Task<IEnumerable<string>> Columns()
    {
        const string Search = """
            model: outbreak
            parameters: { N: 500, beta_h: "uniform(0.2, 0.4)" }
            time: { days: 60, step: 30 }
            members: 40
            stochastic: { repeats: 2 }
            measures: { ill: total(cases) }
            decide:
              choices: { start: [0, 20] }
              interventions: { spray: { from: start, for: 10, multiply: { mu_v: 2 }, cost: 5 } }
              minimise: mean(ill)
              learn: true
            """;
        using var folder = new TempFolder();
        string inputs = Repository.PathOf("tests/Promises/stores/inputs");
        await folder.Zika("run", $"{inputs}/job.yaml", "--out", "job");
        await folder.Zika("track", "create", "t", $"{inputs}/track.yaml", "--out", "track");
        await folder.Zika("run", folder.Write("search.yaml", Search), "--out", "search");
        string analysis = (await folder.Zika("analyze", "isolation", "--json")).Output;
        var record = Results.Record(folder["track"]);
        return
        [
            .. from run in new[] { "job", "track", "search" }
            from file in Results.Tables(folder[run])
            from column in File.ReadLines(folder[$"{run}/{file}"]).First().Split(',').Index()
            select $"column {column.Index + 1:00} of a {run}'s {file} {column.Item}",
            .. record.AsObject().Select(key => $"run.json key {key.Key}"),
            .. record["fit"]!.AsObject().Select(key => $"run.json key fit.{key.Key}"),
            .. System.Text.Json.Nodes.JsonNode.Parse(analysis)!.AsObject().Select(key => $"analysis key {key.Key}"),
        ];
    }

    [GeneratedRegex(
        """
            "(GET|POST|DELETE)",\s+"([^"]+)",\s+(?:\w+\.(\w+?)(?:Async)?\s*\))?
            """
    )]
    private static partial Regex Route();
}
