using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains;

/// <summary>A fault whose message is fit for users, in a form that can cross a grain call.</summary>
[GenerateSerializer]
internal sealed class ServiceException(Finding finding, bool isTransient) : Exception(finding.Text)
{
    [Id(0)]
    public bool IsTransient { get; } = isTransient;

    [Id(1)]
    public string Code { get; } = finding.Code;
}
