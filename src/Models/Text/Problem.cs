namespace ZikaCluster.Models.Text;

/// <summary>A finding at its place in a file. It is stored, and one from an earlier release may have no code.</summary>
internal sealed record Problem(Severity Severity, Place Place, string Message, string Code = "")
{
    public Problem OfCell(string labels) => this with { Message = $"for {Wording.Quote(labels)}: {Message}" };

    public override string ToString() =>
        Severity switch
        {
            Severity.Warning => $"{Place.Described}: warning: {Message}",
            Severity.Note => $"{Place.Described}: note: {Message}",
            _ => $"{Place.Described}: {Message}",
        };
}
