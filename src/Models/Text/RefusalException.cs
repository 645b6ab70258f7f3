namespace ZikaCluster.Models.Text;

/// <summary>Ends the reading of one document or expression, where nothing after the fault can be trusted.</summary>
internal sealed class RefusalException(Place place, Finding finding) : Exception(finding.Text)
{
    public Finding Finding { get; } = finding;

    public Place Place { get; } = place;
}
