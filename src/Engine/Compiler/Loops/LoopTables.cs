namespace ZikaCluster.Engine.Compiler;

/// <summary>What code for loops reads besides a member's state: columns of fixed values, and sparse maps.</summary>
internal sealed unsafe class LoopTables(int firstSlot)
{
    private const int CacheLine = 8;

    private readonly List<(Routine Code, int[] Slots)> _fillers = [];

    public int SlotCount { get; private set; } = firstSlot;

    public List<SparseMap> Maps { get; } = [];

    /// <summary>
    /// Starts a column on a cache line, with room for its last vector. An odd number of lines keeps columns that are read
    /// together from crowding into the same sets of the cache.
    /// </summary>
    public int TakeColumn(int cells)
    {
        int first = LinesFor(SlotCount) * CacheLine;
        SlotCount = first + ((LinesFor(cells) | 1) * CacheLine);
        return first;
    }

    /// <summary>The routine's results go to the slots.</summary>
    public void Fill(Routine code, int[] slots) => _fillers.Add((code, slots));

    /// <summary>Works out every fixed value for a member.</summary>
    public Kernel Prelude()
    {
        (Routine Code, int[] Slots)[] fillers = [.. _fillers];
        return new Kernel([Run], fillers.Max(filler => filler.Code.Code.Length), rowsAtOnce: 0);

        void Run(double* frame, double* numbers, double* scratch, double* end, float* floats)
        {
            foreach ((Routine routine, int[] slots) in fillers)
            {
                var values = new Span<double>(scratch, routine.Code.Length);
                ScalarInterpreter.Evaluate(routine.Code, new ReadOnlySpan<double>(frame, SlotCount), values);
                for (int i = 0; i < slots.Length; i++)
                {
                    frame[slots[i]] = values[routine.Results[i]];
                }
            }
        }
    }

    private static int LinesFor(int cells) => (cells + CacheLine - 1) / CacheLine;
}
