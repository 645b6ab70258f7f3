namespace ZikaCluster.Models.Text;

/// <summary>Where a user can put the keys that settle how a table is read, which decides the mend that is offered.</summary>
internal enum KeysPlace
{
    /// <summary>The table of a <c>series(…)</c> takes no keys.</summary>
    None,
    Fit,
    Update,
}
