namespace ZikaCluster.Engine.Systems;

/// <summary>Hands out slots after a model's own. A member has one number in each slot, and a bundle one vector.</summary>
internal sealed class SlotCounter(int first)
{
    public int Count { get; private set; } = first;

    public int Take() => Count++;

    public int[] Take(int count)
    {
        int[] taken = [.. Enumerable.Range(Count, count)];
        Count += count;
        return taken;
    }
}
