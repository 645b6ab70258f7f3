namespace ZikaCluster.Models.Text;

/// <summary>Ends the reading of one document or expression, where nothing after the fault can be trusted.</summary>
internal sealed class RefusalException(Place place, string message) : Exception(message)
{
    public Place Place { get; } = place;
}
