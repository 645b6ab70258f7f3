using ZikaCluster.Grains;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Scenarios;

/// <summary>Maps the API's scenarios to the validator's, and its problems back.</summary>
internal static class ScenarioRequests
{
    private const int LongestFileName = 1_024;
    private const string Lister = "ValidateScenario";

    public static ScenarioSource ToSource(Api.V1.ScenarioSource? source)
    {
        SourceFile scenario = source switch
        {
            { Scenario: { } typed } => new SourceFile("", TypedScenario.ToText(typed)),
            { Document: { } document } => ToFile(document, "source.document", unnamed: "scenario"),
            _ => throw RpcErrors.Invalid("source", Findings.RequestWithoutScenario()),
        };
        List<SourceFile> files = [.. source.Files.Select(file => new SourceFile(file.Key, file.Value))];
        files.AddRange(source.RawFiles.Select(file => Decode(file.Key, file.Value, "source.raw_files")));

        // In a fixed order, so that equal requests have equal text.
        IEnumerable<SourceFile> ordered = files.DistinctBy(file => file.Name).OrderBy(file => file.Name, StringComparer.Ordinal);
        int? members = source.Members != 0 ? source.Members : null;
        string? preset = source.Preset.Length > 0 ? source.Preset : null;
        return new ScenarioSource(scenario, ordered.ToDictionary(file => file.Name), new Adjustments(members, preset));
    }

    public static SourceFile ToFile(Api.V1.Document document, string field, string? unnamed = null)
    {
        string name = document.Name.Length > 0 ? document.Name : unnamed ?? field;
        if (name.Length > LongestFileName)
        {
            throw RpcErrors.Invalid($"{field}.name", Findings.DocumentNameTooLong(LongestFileName));
        }

        return document.Raw.IsEmpty ? new SourceFile(name, document.Text) : Decode(name, document.Raw, $"{field}.raw");
    }

    /// <summary>
    /// The same scenario with more arms. Its members stay as many, even if an arm brings the first distribution.
    /// </summary>
    public static ScenarioSource WithArms(ScenarioSource source, IEnumerable<Api.V1.Arm> arms, int members) =>
        source with
        {
            Adjustments = source.Adjustments with
            {
                Members = members,
                WhatIfs = [.. source.Adjustments.WhatIfs ?? [], new SourceFile("", TypedScenario.ToText(arms))],
            },
        };

    /// <summary>Throws INVALID_ARGUMENT unless the scenario can run.</summary>
    public static Models.Scenarios.Scenario Require(ScenarioSource source, ScenarioCache cache)
    {
        (Models.Scenarios.Scenario? scenario, IReadOnlyList<Problem> problems) = cache.Check(StoredJson.Write(source));
        return scenario ?? throw RpcErrors.Invalid(problems, FieldOf, Lister);

        string FieldOf(Place place)
        {
            if (place.File.Length == 0)
            {
                return $"source.scenario.{place.Field}".TrimEnd('.');
            }

            return place.File == source.Scenario.Name ? "source.document.text" : "source.files";
        }
    }

    public static Api.V1.Problem ToMessage(Problem problem) =>
        new()
        {
            Code = problem.Code,
            Severity = FindingMessages.Of(problem.Severity),
            Message = problem.Message,
            File = problem.Place.File,
            Line = problem.Place.File.Length > 0 ? problem.Place.Line : 0,
            Column = problem.Place.File.Length > 0 ? problem.Place.Column : 0,
            Field = problem.Place.Field,
        };

    public static Problem FromMessage(Api.V1.Problem problem) =>
        new(
            Enum.Parse<Severity>($"{problem.Severity}"),
            new Place(problem.File, problem.Line, problem.Column, problem.Field),
            problem.Message,
            problem.Code
        );

    private static SourceFile Decode(string name, Google.Protobuf.ByteString bytes, string field)
    {
        var problems = new ProblemList();
        SourceFile file = TextDecoder.Decode(name, bytes.ToByteArray(), problems);
        return problems.HasErrors ? throw RpcErrors.Invalid(problems.InFileOrder(), _ => field, Lister) : file;
    }
}
