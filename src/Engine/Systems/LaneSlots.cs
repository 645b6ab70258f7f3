namespace ZikaCluster.Engine.Systems;

/// <summary>One lane's number in each slot of a bundle's frame.</summary>
internal readonly unsafe struct LaneSlots(double* first, int width)
{
    public ref double this[int slot] => ref first[slot * width];

    public void CopyTo(Span<double> slots)
    {
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = this[slot];
        }
    }

    public void CopyFrom(ReadOnlySpan<double> slots)
    {
        for (int slot = 0; slot < slots.Length; slot++)
        {
            this[slot] = slots[slot];
        }
    }
}
