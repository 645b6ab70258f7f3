namespace ZikaCluster.Engine.Sampling;

internal interface IDraws
{
    /// <summary>Fills in a member's day-0 values. Returns the symbol that is out of its range, if one is.</summary>
    Symbol? Draw(int member, Span<double> slots);

    /// <summary>Decides a member's drift and luck from the start of a week. With none, parameters keep their values.</summary>
    ulong? DriftKey(int member, int week) => null;
}
