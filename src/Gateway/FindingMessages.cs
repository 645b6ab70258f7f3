using System.Text.RegularExpressions;
using ZikaCluster.Models.Text;
using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway;

/// <summary>Turns findings into the API's messages.</summary>
internal static partial class FindingMessages
{
    public static V1.Finding Of(Finding finding) =>
        new()
        {
            Code = finding.Code,
            Severity = Of(finding.Severity),
            Text = finding.Text,
        };

    public static V1.Finding Of(Problem problem) =>
        new()
        {
            Code = problem.Code,
            Severity = Of(problem.Severity),
            Place = problem.Place.Described,
            Text = problem.Message,
        };

    /// <summary>For a line that release 0.1.0 stored in a job's manifest: a place, "warning" or "note", then the text.</summary>
    public static V1.Finding OfStoredLine(string line)
    {
        Match parts = StoredLine().Match(line);
        return new V1.Finding
        {
            Severity = Of(parts.Groups["severity"].Value == "note" ? Severity.Note : Severity.Warning),
            Place = parts.Groups["place"].Value,
            Text = parts.Success ? parts.Groups["text"].Value : line,
        };
    }

    /// <summary>A warning or a note as it is printed, for the fields that hold only text.</summary>
    public static string LineOf(V1.Finding finding)
    {
        string place = finding.Place.Length > 0 ? $"{finding.Place}: " : "";
        string arms = finding.Arms.Count > 0 ? $"in {Wording.List(finding.Arms)}: " : "";
        return $"{place}{Keywords.Of(finding.Severity)}: {arms}{finding.Text}";
    }

    public static V1.Problem.Types.Severity Of(Severity severity) =>
        severity switch
        {
            Severity.Error => V1.Problem.Types.Severity.Error,
            Severity.Warning => V1.Problem.Types.Severity.Warning,
            _ => V1.Problem.Types.Severity.Note,
        };

    [GeneratedRegex("^(?<place>.*?): (?<severity>warning|note): (?<text>.*)", RegexOptions.Singleline)]
    private static partial Regex StoredLine();
}
