namespace ZikaCluster.Models.Text;

/// <summary>A part of a YAML document. Every scalar is text, so that <c>N</c> and <c>no</c> stay names.</summary>
internal abstract record Node(Place Place);

/// <summary>A piece of text. It is verbatim if it stands on one line exactly as read, so that offsets give columns.</summary>
internal sealed record ScalarNode(Place Place, string Text, bool IsVerbatim = true) : Node(Place)
{
    public Place PlaceAt(int offset) => IsVerbatim ? Place with { Column = Place.Column + offset } : Place;
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

/// <summary>Keys and values. It is inline if it was written in braces, where a comma ends a value.</summary>
internal sealed record MapNode(Place Place, IReadOnlyList<Entry> Entries, bool IsInline = false) : Node(Place);

internal sealed record Entry(ScalarNode Key, Node Value)
{
    public string Name => Key.Text;
}
