using ZikaCluster.Models.Text;
using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway;

/// <summary>Turns findings into the API's messages.</summary>
internal static class FindingMessages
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

    public static V1.Problem.Types.Severity Of(Severity severity) =>
        severity switch
        {
            Severity.Error => V1.Problem.Types.Severity.Error,
            Severity.Warning => V1.Problem.Types.Severity.Warning,
            _ => V1.Problem.Types.Severity.Note,
        };
}
