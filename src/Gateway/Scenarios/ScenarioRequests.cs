using System.Text;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Tables;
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
        if (scenario.Remark is { Severity: Severity.Error } unreadable)
        {
            throw RpcErrors.Invalid("source.document.raw", unreadable);
        }

        List<SourceFile> files = [.. source.Files.Select(file => OfText(file.Key, file.Value))];
        files.AddRange(source.RawFiles.Select(file => UserFile.Of(file.Key, file.Value.ToByteArray())));

        // In a fixed order, so that equal requests have equal text.
        IEnumerable<SourceFile> ordered = files.DistinctBy(file => file.Name)
            .OrderBy(file => file.Name, StringComparer.Ordinal);
        int? members = source.Members != 0 ? source.Members : null;
        string? preset = source.Preset.Length > 0 ? source.Preset : null;
        var whole = new ScenarioSource(scenario, ordered.ToDictionary(file => file.Name), new Adjustments(members, preset));
        return files.Any(file => file is UserFile) ? Condensed(whole) : whole;
    }

    public static SourceFile ToFile(Api.V1.Document document, string field, string? unnamed = null)
    {
        string name = document.Name.Length > 0 ? document.Name : unnamed ?? field;
        if (name.Length > LongestFileName)
        {
            throw RpcErrors.Invalid($"{field}.name", Findings.DocumentNameTooLong(LongestFileName));
        }

        return document.Raw.IsEmpty
            ? OfText(name, document.Text)
            : UserFile.Of(name, document.Raw.ToByteArray());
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

    public static SourceFile ToCounts(Api.V1.Document? counts) =>
        ToFile(counts ?? throw RpcErrors.Invalid("counts", Findings.RequestWithoutCounts()), "counts", unnamed: "cases.csv");

    /// <summary>It leaves out the adjustments, such as the members and the preset.</summary>
    public static Api.V1.ScenarioSource ToMessage(ScenarioSource source) =>
        new()
        {
            Document = new Api.V1.Document { Name = source.Scenario.Name, Text = source.Scenario.Text },
            Files = { source.Files.ToDictionary(file => file.Key, file => file.Value.Text) },
        };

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

    // A long text is a table to choose rows from. The byte-order mark says that it is decoded already.
    private static SourceFile OfText(string name, string text)
    {
        var file = new SourceFile(name, text);
        bool isLong = text.Length > Models.Limits.FileBytes && !Extract.Is(file);
        return isLong ? UserFile.Of(name, Encoding.UTF8.GetBytes($"\uFEFF{text.TrimStart('\uFEFF')}")) : file;
    }

    // Files are read here, once, so that no more than their chosen rows is stored or sent to the silos.
    private static ScenarioSource Condensed(ScenarioSource source)
    {
        HashSet<string> named = [];
        ScenarioResolver.Resolve(source.Scenario, Find, source.Adjustments, new ProblemList());
        Dictionary<string, SourceFile> files = [];
        foreach ((string name, SourceFile file) in source.Files)
        {
            if ((file is UserFile bytes ? bytes.Condensed() : file.Text) is { } text)
            {
                files[name] = new SourceFile(name, text);
            }
            else if (named.Contains(name))
            {
                throw RpcErrors.Invalid(
                    "source.raw_files", file.Remark! with { Text = $"{Wording.Plain(name)}: {file.Remark.Text}" }
                );
            }
        }

        return source with { Files = files };

        SourceFile? Find(string path)
        {
            named.Add(path);
            return source.Files.GetValueOrDefault(path);
        }
    }
}
