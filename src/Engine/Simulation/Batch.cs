using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Outputs;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Simulation;

/// <summary>One thread's working memory, which takes a few members at a time from their draws to their measures.</summary>
internal sealed unsafe class Batch
{
    /// <summary>Two bundles at the widest, and few enough that their rows stay in cache until they are summarised.</summary>
    public const int Size = 16;

    private readonly CompiledArm _compiled;
    private readonly MethodKind _firstMethod;
    private readonly Model _model;
    private readonly AlignedArray<double> _memory;

    private readonly AlignedArray<double> _scratch;
    private readonly Member[] _members;
    private readonly ISimulator _simulator;
    private readonly Reductions _reductions;
    private readonly (Reproduction Finder, int Slot)? _r0;
    private readonly int _scalarCount;
    private int _count;

    public Batch(CompiledArm compiled, MethodKind? firstMethod = null)
    {
        _firstMethod = firstMethod ?? compiled.UsualMethod;
        _compiled = compiled;
        _model = compiled.Arm.Model;
        _scalarCount = _model.Uncertain.Length + _model.Measures.Count;
        ScalarsStart = compiled.Rows.Length;
        int savedSlots = compiled.Simulator.SavedSlots.Length;
        int dayZero = ScalarsStart + CellBatch.Padded(_scalarCount);
        int saved = dayZero + CellBatch.Padded(compiled.Rows.FixedLength);
        int length = saved + CellBatch.Padded(savedSlots);
        var layout = new MemberLayout(dayZero, _model.Symbols.Count, saved, savedSlots);

        // A run of one member, as in a sweep, need not pay for the rest.
        int distinct = Math.Min(Size, compiled.Arm.Members);
        int chains = Feedback.Of(_model).Chains.Length;
        _memory = new AlignedArray<double>(checked(distinct * length));
        int lanes = compiled.Width.Lanes;
        _members = new Member[(distinct + lanes - 1) / lanes * lanes];
        for (int i = 0; i < _members.Length; i++)
        {
            // Members past the distinct ones only fill a vector's idle lanes, and are never written.
            nint start = (nint)Math.Min(i, distinct - 1) * length;
            _members[i] = new Member(_memory.Pointer + start, layout, _model.Interventions.Count, chains);
        }

        foreach (Member member in _members)
        {
            compiled.Sampler.Shared.CopyTo(member.Slots);
            compiled.Arm.Days.CopyTo(Column(member, compiled.Rows.Layout.DaysStart));
        }

        _scratch = new AlignedArray<double>(compiled.Rows.ScratchLength);
        _simulator = compiled.Simulator.For(_members);
        _reductions = new Reductions(compiled.Arm.Days);
        if (compiled.ModelDerivatives is { } derivatives)
        {
            _r0 = (new Reproduction(derivatives), _model.Of(SymbolKind.R0)[0].Slot);
        }
    }

    /// <summary>Where a member's scalars lie among its rows.</summary>
    public int ScalarsStart { get; }

    /// <summary>The members stay valid until the next run. Other draws than the arm's may be given.</summary>
    public ReadOnlySpan<Member> Run(int first, int count, CancellationToken cancellation, IDraws? draw = null)
    {
        Span<int> indices = stackalloc int[count];
        for (int i = 0; i < count; i++)
        {
            indices[i] = first + i;
        }

        return Run(indices, cancellation, draw);
    }

    public ReadOnlySpan<Member> Run(scoped ReadOnlySpan<int> indices, CancellationToken cancellation, IDraws? draw = null)
    {
        Start(indices, draw ?? _compiled.Sampler);
        AdvanceTo(_compiled.Arm.LastDay, cancellation);
        return Outputs();
    }

    /// <summary>Runs any number of members, a batch at a time. Each is valid only until the next batch.</summary>
    public IEnumerable<Member> RunAll(int first, int count, CancellationToken cancellation, IDraws? draw = null)
    {
        for (int next = first; next < first + count; next += Size)
        {
            int size = Run(next, Math.Min(Size, first + count - next), cancellation, draw).Length;
            for (int i = 0; i < size; i++)
            {
                yield return _members[i];
            }
        }
    }

    /// <summary>Gives some members their values at day 0.</summary>
    public void Start(ReadOnlySpan<int> indices, IDraws draws)
    {
        _count = indices.Length;
        for (int i = 0; i < _count; i++)
        {
            Member member = _members[i];
            member.Index = indices[i];
            member.Draws = draws;
            member.Day = double.NaN;
            member.Failure = null;
            if (draws.Draw(indices[i], member.Slots) is { } outOfRange)
            {
                member.Failure = MemberFailure.OfDraw(outOfRange, member.Slots[outOfRange.Slot]);
            }
            else if (_r0 is var (finder, slot))
            {
                member.Slots[slot] = finder.OfRun(member.Slots).R0;
            }
        }
    }

    /// <summary>Makes room for members that were stopped, whose parts the caller fills in.</summary>
    public ReadOnlySpan<Member> TakeUp(int count)
    {
        _count = count;
        return _members.AsSpan(0, count);
    }

    /// <summary>Takes the members on to a day. A stop is a breakpoint, so it changes the steps after it.</summary>
    public void AdvanceTo(double day, CancellationToken cancellation)
    {
        for (int i = 0; i < _members.Length; i++)
        {
            Member member = _members[i];
            bool hasArrived = member.Day >= day;
            member.Method = double.IsNaN(member.Day) ? _firstMethod : member.Method;
            member.IsWaiting = i < _count && member.Failure is null && !hasArrived;
        }

        _simulator.Run(day, cancellation);
    }

    /// <summary>Works out the outputs on some rows that a member has just passed, and no measures.</summary>
    public void WriteOutputs(Member member, int firstRow, int endRow) =>
        _compiled.Rows.Run(member.Rows, member.DayZero, _scratch.Pointer, firstRow, endRow);

    /// <summary>Works out the rows and measures of members that have run to the end.</summary>
    public ReadOnlySpan<Member> Outputs()
    {
        foreach (Member member in _members.AsSpan(0, _count))
        {
            WriteOutputs(member, firstRow: 0, _compiled.Arm.Days.Length);
            Measure(member);
        }

        return _members.AsSpan(0, _count);
    }

    /// <summary>The member's uncertain quantities, then its measures.</summary>
    public Span<double> Scalars(Member member) => new(member.Rows + ScalarsStart, _scalarCount);

    public Span<double> Output(Member member, int output) => Column(member, _compiled.Rows.Starts[output]);

    private Span<double> Column(Member member, int start) => new(member.Rows + start, _compiled.Arm.Days.Length);

    private void Measure(Member member)
    {
        Span<double> slots = member.Slots;
        Span<double> scalars = Scalars(member);
        int next = 0;
        int column = _compiled.Arm.Outputs.Count;
        foreach (Symbol symbol in _model.Uncertain)
        {
            scalars[next++] = slots[symbol.Slot];
        }

        if (member.Failure is not null)
        {
            scalars[next..].Fill(double.NaN);
            return;
        }

        foreach (Symbol reduction in _compiled.Reductions)
        {
            slots[reduction.Slot] = _reductions.Of(reduction.Reduction!, Output(member, column++), slots);
        }

        for (int measure = 0; next < scalars.Length; measure++)
        {
            double value = _model.Measures[measure].Value.Evaluate(slots);
            scalars[next++] = double.IsFinite(value) ? value : double.NaN;
        }
    }
}
