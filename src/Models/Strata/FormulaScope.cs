namespace ZikaCluster.Models.Strata;

/// <summary>
/// Where a formula stands: the indices in scope, those by which a table finds its row, a function's arguments, and the
/// measures that a decision's goal may name.
/// </summary>
internal sealed record FormulaScope(
    Position? Position = null,
    Axis[]? TableAxes = null,
    string[]? Arguments = null,
    IReadOnlyDictionary<string, Shape>? Measures = null
);
