namespace ZikaCluster.Models.Tables;

/// <summary>What a user has said about how to read a table. Whatever is null is worked out from the table.</summary>
internal sealed record TableOptions
{
    public ScalarNode? Sheet { get; init; }

    public ScalarNode? Time { get; init; }

    public ScalarNode? Value { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>How the same source's earlier file was read, which settles a tie.</summary>
    public DateOrder? FormerOrder { get; init; }

    public WeekSystem? Weeks { get; init; }

    /// <summary>True for a case file: its values are whole, and keys can settle how it is read.</summary>
    public bool HoldsCounts { get; init; }

    public bool PrefersCumulative { get; init; }

    public KeysPlace KeysPlace { get; init; }
}
