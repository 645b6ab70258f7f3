namespace ZikaCluster.Engine.Inference;

/// <summary>A fit could not be made.</summary>
internal sealed class FitException(Finding finding) : Exception(finding.Text)
{
    public Finding Finding { get; } = finding;
}
