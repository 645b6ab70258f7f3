using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// A <c>series(…)</c>. Its value is level + slope·(t − knot), and a run resets those three switches at each of its days.
/// </summary>
internal sealed record Series(TimeTable Table, Symbol Knot, Symbol Level, Symbol Slope);
