namespace ZikaCluster.Models.Text;

/// <summary>Where a user can put the keys that settle how a table is read, which decides the mend that is offered.</summary>
internal enum KeysPlace
{
    /// <summary>A <c>series(…)</c> that names its file itself has nowhere, until the file gets an entry.</summary>
    NewTable,
    Table,
    Fit,
    Update,

    /// <summary>A case file that is checked with no scenario.</summary>
    Check,
}
