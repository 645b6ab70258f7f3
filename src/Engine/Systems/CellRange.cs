namespace ZikaCluster.Engine.Systems;

/// <summary>
/// Some adjacent entries of a list, such as one compartment's cells among the states. Their slots are adjacent too.
/// </summary>
internal readonly record struct CellRange(int First, int Cells)
{
    public IEnumerable<int> Indices => Enumerable.Range(First, Cells);

    /// <summary>A range for each stretch of equal keys.</summary>
    public static CellRange[] OfEqual<T>(IReadOnlyList<T> keys)
    {
        List<CellRange> ranges = [];
        for (int first = 0, next = 1; next <= keys.Count; next++)
        {
            if (next == keys.Count || !EqualityComparer<T>.Default.Equals(keys[next], keys[first]))
            {
                ranges.Add(new CellRange(first, next - first));
                first = next;
            }
        }

        return [.. ranges];
    }

    public Value Load(CodeBuilder code, int[] slots) => code.LoadCells(slots[First], Cells);

    public void Store(int[] slots, Value value) => value.Code.StoreCells(slots[First], Cells, value);

    public void StoreIf(Value mask, int[] slots, Value value)
    {
        Value before = Load(value.Code, slots);
        Store(slots, mask.Select(value, before));
    }
}
