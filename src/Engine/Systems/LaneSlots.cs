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

    public void Save(ReadOnlySpan<int> slots, Span<double> values)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            values[i] = this[slots[i]];
        }
    }

    public void Restore(ReadOnlySpan<int> slots, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            this[slots[i]] = values[i];
        }
    }
}
