using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Outputs;

/// <summary>
/// Writes <c>rt</c> on each row of a member. The next-generation matrix is worked out for a vector of rows at once, in a
/// frame at the start of the scratch.
/// </summary>
internal sealed unsafe class RtColumn
{
    private readonly RowLayout _layout;
    private readonly int[] _columns;
    private readonly int _lanes;
    private readonly int _inputs;
    private readonly int _size;
    private readonly Kernel? _kernel;

    /// <summary>The member's first interpolated states must be its compartments, in order.</summary>
    public RtColumn(Model model, RowLayout layout, (int Slot, int Start)[] switches, int start, VectorWidth width)
    {
        // The frame holds the day, the compartments and the switches, then the matrix.
        IEnumerable<int> dayAndCompartments = Enumerable.Range(0, 1 + model.Compartments.Length).Select(layout.Start);
        _columns = [.. dayAndCompartments, .. switches.Select(column => column.Start)];
        _layout = layout;
        _lanes = width.Lanes;
        _inputs = _columns.Length;
        Start = start;
        if (NextGeneration.Obstacle(model) is not null)
        {
            return;
        }

        var code = new CodeBuilder();
        var matrix = new NextGeneration(model, InputsFromFrame(model, switches, code));
        _size = matrix.Types.Length;
        foreach ((int index, Value entry) in matrix.Results.Index())
        {
            code.Store(_inputs + index, entry);
        }

        _kernel = Kernel.Compile(code.Finish(), width, width.Lanes);
    }

    public int Start { get; }

    public int ScratchLength => FrameLength + (_kernel?.ScratchLength ?? 0) + Entries;

    private int Entries => 1 + (_size * _size);

    private int FrameLength => (_inputs + Entries) * _lanes;

    public void Write(double* rows, double* dayZero, double* scratch)
    {
        var column = new Span<double>(rows + Start, _layout.Rows);
        column.Fill(double.NaN);
        var entries = new Span<double>(scratch + ScratchLength - Entries, Entries);
        for (int first = 0; _kernel is not null && first < column.Length; first += _lanes)
        {
            for (int input = 0; input < _inputs; input++)
            {
                var inRows = new Span<double>(rows + _columns[input] + first, _lanes);
                var inFrame = new Span<double>(scratch + (input * _lanes), _lanes);
                inRows.CopyTo(inFrame);
            }

            _kernel.Run(scratch, dayZero, scratch + FrameLength);
            for (int lane = 0; lane < _lanes && first + lane < column.Length; lane++)
            {
                for (int entry = 0; entry < entries.Length; entry++)
                {
                    entries[entry] = scratch[((_inputs + entry) * _lanes) + lane];
                }

                column[first + lane] = NextGeneration.Radius(entries, _size);
            }
        }
    }

    private static Inputs InputsFromFrame(Model model, (int Slot, int Start)[] switches, CodeBuilder code)
    {
        return new Inputs(code.Load(0), State, Fixed);

        Value State(Symbol compartment) => code.Load(1 + Array.IndexOf(model.Compartments, compartment));

        Value Fixed(int slot)
        {
            int index = Array.FindIndex(switches, column => column.Slot == slot);
            return index >= 0 ? code.Load(1 + model.Compartments.Length + index) : code.Broadcast(slot);
        }
    }
}
